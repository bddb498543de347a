#include "sahutorepol/vm/evaluator.hpp"

#include "sahutorepol/quirks.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/runtime/tree.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

struct NamedValue {
    Name name;
    Word word;
};

struct VisibleScope {
    std::string title;
    std::vector<NamedValue> variables; // Those that have been declared.
};

VisibleScope scope_of(std::string title, const Layout& layout, std::span<const Word> words) {
    VisibleScope scope{std::move(title), {}};
    for (std::size_t index = 0; index < words.size(); ++index) {
        if (layout.names[index].empty() || words[index] == undeclared) continue;
        const Word word = layout.types[index] == cell_type ? as<Cell>(words[index]).value : words[index];
        if (word != undeclared) scope.variables.push_back({layout.names[index], word});
    }
    return scope;
}

// Innermost first.
std::vector<VisibleScope> scopes_of(const Frame* frame, const Module& module) {
    std::vector<VisibleScope> scopes;
    if (frame != nullptr && frame->function->role == Function::Role::Written) {
        const Function& function = *frame->function;
        scopes.push_back(scope_of("locals", function.own_registers, {frame->registers, frame->top}));
        if (function.held.types.ends_with(cell_type)) {
            auto& closure = as<Closure>(frame->registers[function.closure_register()]);
            scopes.push_back(scope_of("captured", function.held, {closure.held(), function.held.size()}));
        }
    }
    scopes.push_back(scope_of("globals", module.layout, module.slots));
    return scopes;
}

// A function of the standard library under its own name, or `__mr` before it has recorded a result.
bool is_untouched(const NamedValue& variable) {
    if (!is_callable(variable.name.type())) return false;
    const Function& function = as<Closure>(variable.word).function;
    if (variable.name == return_method) return function.role == Function::Role::Empty;
    return function.role == Function::Role::Primitive && function.held.size() == 0 && function.name == variable.name;
}

// Only what is there already: building a member could run the program.
std::optional<NamedValue> stored_member(const NamedValue& owner, Name name) {
    if (owner.name.type() == 't') {
        const Tree& tree = as<Tree>(owner.word);
        if (name == Name("s__v")) return NamedValue{name, word_of(tree.value)};
        const Tree* child = name == Name("t__l") ? tree.left : name == Name("t__r") ? tree.right : nullptr;
        if (child != nullptr) return NamedValue{name, word_of(child)};
    }
    if (is_builtin_type(owner.name.type())) return std::nullopt;
    auto& object = as<Object>(owner.word);
    const auto index = object.type.find(name);
    if (!index || object.members()[*index] == undeclared) return std::nullopt;
    return NamedValue{name, object.members()[*index]};
}

} // namespace

std::size_t Evaluator::frame_count() const {
    return stack_.empty() ? 0 : stack_.innermost()->full_depth() + 1;
}

Evaluator::VisibleCall Evaluator::visible_call(std::size_t index) const {
    if (index >= frame_count()) return {};
    const std::size_t depth = frame_count() - 1 - index;
    // Hidden frames have the depth of the visible call below them.
    const Frame& found = *std::ranges::lower_bound(stack_.frames(), depth, {}, &Frame::full_depth);
    const Function& function = *found.function;
    Range range = function.ranges[function.position_of(found.pc)];
    if (!function.is_optimized()) return {&function, range.in(*function.source), &found};

    const InlinedCall* call = &function.inlined_calls[function.call_numbers[function.position_of(found.pc)]];
    for (; found.depth + call->depth > depth; call = &function.inlined_calls[call->caller]) range = call->range;
    assert(call->function->is_visible);
    return {call->function, range.in(*call->function->source)};
}

const Module& Evaluator::module_of(const VisibleCall& call) const {
    return call.function != nullptr ? *call.function->module : main_;
}

CallFrame Evaluator::frame(std::size_t index) const {
    const VisibleCall call = visible_call(index);
    if (call.function == nullptr) return {};
    return {call.function->name.string(), call.span};
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    std::vector<StateGroup> groups;
    const VisibleCall call = visible_call(frame_index);
    for (VisibleScope& scope : scopes_of(call.frame, module_of(call))) {
        StateGroup& group = groups.emplace_back(StateGroup{std::move(scope.title), {}});
        for (const NamedValue& variable : scope.variables)
            if (!is_untouched(variable))
                group.bindings.push_back({variable.name.string(), describe_value(variable.name.type(), variable.word)});
    }
    return groups;
}

std::optional<Word> Evaluator::variable_named(Name name) const {
    const VisibleCall call = visible_call(0);
    if (!name.is_local() && options().quirks.has(globals_hide_parameters))
        if (const auto global = module_of(call).value_of(name)) return global;
    for (const VisibleScope& scope : scopes_of(call.frame, module_of(call)))
        for (const NamedValue& variable : scope.variables)
            if (variable.name == name) return variable.word;
    return std::nullopt;
}

std::optional<std::string> Evaluator::value_of(std::string_view name) const {
    std::optional<NamedValue> value;
    for (std::size_t begin = 0; begin <= name.size();) {
        const std::string_view word = name.substr(begin, name.find('-', begin) - begin);
        if (name_fault(word) || !std::ranges::all_of(word, is_word_character)) return std::nullopt;
        if (value)
            value = stored_member(*value, Name(word));
        else if (const auto found = variable_named(Name(word)))
            value = {Name(word), *found};
        if (!value) return std::nullopt;
        begin += word.size() + 1;
    }
    return describe_value(value->name.type(), value->word, Detail::Full);
}

// Every local counts, declared or not, so that optimized code gives the same messages.
std::vector<std::string> Evaluator::names_in_sight(const VisibleCall& call) const {
    std::vector<std::string> found;
    if (call.function != nullptr)
        for (const Layout* locals : {&call.function->own_registers, &call.function->held})
            for (const Name name : locals->names)
                if (!name.empty()) found.push_back(name.string());
    const Module& module = module_of(call);
    for (const Name name : module.layout.names)
        if (module.value_of(name)) found.push_back(name.string());
    return found;
}

std::vector<std::string> Evaluator::names() const {
    std::vector<std::string> found = names_in_sight({});
    found.insert(found.end(), {"do", "if", "while", "yes", "no"});
    for (const Predefined& name : predefined_names())
        if (!is_type_letter(name.name)) found.emplace_back(name.name);
    for (const Builtin& primitive : builtins())
        if (primitive.role != Builtin::Role::Constructor) found.emplace_back(primitive.name);
    for (const Type* type : main_.types)
        if (type != nullptr)
            for (const Type::Member& member : type->members) found.push_back(member.name.string());
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace esokit::sahutorepol
