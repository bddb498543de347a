#include "sts/library/library.hpp"

#include "common/text.hpp"
#include "platform/paths.hpp"
#include "sts/analysis/imports.hpp"
#include "sts/runtime/operators.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

namespace {

template <Operator operation>
Value assign_result(Call& call) {
    const double left = call.number(0);
    call.writable(0) = Value(calculate(operation, left, call.number(1)));
    return call.take(0);
}

template <Operator operation>
constexpr Action assignment(std::string_view name) {
    return {name, 2, 2, assign_result<operation>, Reading::Cells, Intrinsic::Assign, operation};
}

Value get_error(Call& call) {
    return std::move(call.runtime().library_error());
}

Value set_error(Call& call) {
    library_failure(call.runtime(), TextForm(call[0]).view(), TextForm(call[1]).view());
    return Value(1.0);
}

Value script_folder(Call& call) {
    return call.store().string(platform::folder_of(call.string(0)));
}

Value import_relative(Call& call) {
    const std::string_view script = call.string(1);
    call.runtime().import_next(String(path_beside(call.host(), call.string(0), script)));
    return {};
}

Value define_numbered(Call& call) {
    for (std::size_t index = 0; index < call.size(); ++index)
        call.runtime().set_global(call.string(index), Value(static_cast<double>(index)));
    return Value(static_cast<double>(call.size()));
}

constexpr Action other_natives[] = {
    {"enum", 0, any_number, define_numbered},
    assignment<Operator::Add>("+="),
    assignment<Operator::Subtract>("-="),
    assignment<Operator::Multiply>("*="),
    assignment<Operator::Divide>("/="),
    assignment<Operator::Modulo>("%="),
    assignment<Operator::Power>("**="),
    {"expr", 0, any_number, evaluate_infix, Reading::Values, Intrinsic::Infix},
    {"stdlib-get-error", 0, 0, get_error},
    {"stdlib-set-error", 2, 2, set_error},
    {"getpwd", 1, 1, script_folder},
    {"relimport", 2, 2, import_relative},
};

} // namespace

const Action* find_library_native(std::string_view name) {
    for (const std::span<const Action> table :
         {hashmap_natives(), string_natives(), std::span<const Action>(other_natives)})
        for (const Action& action : table)
            if (action.name == name) return &action;
    return nullptr;
}

Value library_failure(Runtime& runtime, std::string_view component, std::string_view problem) {
    Store& store = runtime.store();
    runtime.library_error() = store.surround(component, store.string(": "), problem);
    return {};
}

} // namespace esokit::sts
