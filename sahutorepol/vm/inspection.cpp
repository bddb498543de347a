#include "sahutorepol/vm/evaluator.hpp"

#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/runtime/tree.hpp"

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
std::vector<VisibleScope> scopes_of(const Frame* frame, const Module& main) {
    std::vector<VisibleScope> scopes;
    if (frame != nullptr && frame->function->role == Function::Role::Written) {
        const Function& function = *frame->function;
        scopes.push_back(scope_of("locals", function.own_registers, {frame->registers, frame->top}));
        if (!function.captures.empty())
            scopes.push_back(scope_of("captured", function.held, {frame->closure->held(), function.held.size()}));
    }
    const Module& module = frame != nullptr ? *frame->function->module : main;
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

std::optional<NamedValue> find_variable(const std::vector<VisibleScope>& scopes, Name name) {
    for (const VisibleScope& scope : scopes)
        for (const NamedValue& variable : scope.variables)
            if (variable.name == name) return variable;
    return std::nullopt;
}

} // namespace

std::size_t Evaluator::frame_count() const {
    return stack_.empty() ? 0 : stack_.innermost()->depth + 1;
}

const Frame* Evaluator::visible_frame(std::size_t index) const {
    if (index >= frame_count()) return nullptr;
    // Hidden frames have the depth of the visible one below them.
    return &*std::ranges::lower_bound(stack_.frames(), frame_count() - 1 - index, {}, &Frame::depth);
}

CallFrame Evaluator::frame(std::size_t index) const {
    const Frame* found = visible_frame(index);
    if (found == nullptr) return {};
    return {found->function->name.string(), found->function->span_of(found->pc)};
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    std::vector<StateGroup> groups;
    for (VisibleScope& scope : scopes_of(visible_frame(frame_index), main_)) {
        StateGroup& group = groups.emplace_back(StateGroup{std::move(scope.title), {}});
        for (const NamedValue& variable : scope.variables)
            if (!is_untouched(variable))
                group.bindings.push_back({variable.name.string(), describe_value(variable.name.type(), variable.word)});
    }
    return groups;
}

std::optional<std::string> Evaluator::value_of(std::string_view name) const {
    std::optional<NamedValue> value;
    for (std::size_t begin = 0; begin <= name.size();) {
        const std::string_view word = name.substr(begin, name.find('-', begin) - begin);
        if (name_fault(word)) return std::nullopt;
        value =
            value ? stored_member(*value, Name(word)) : find_variable(scopes_of(visible_frame(0), main_), Name(word));
        if (!value) return std::nullopt;
        begin += word.size() + 1;
    }
    return describe_value(value->name.type(), value->word, Detail::Full);
}

std::vector<std::string> Evaluator::declared_names(const Frame* frame) const {
    std::vector<std::string> found;
    for (const VisibleScope& scope : scopes_of(frame, main_))
        for (const NamedValue& variable : scope.variables) found.push_back(variable.name.string());
    return found;
}

std::vector<std::string> Evaluator::names() const {
    std::vector<std::string> found = declared_names(nullptr);
    found.insert(found.end(), {"do", "if", "while", "yes", "no", "__mr", "__me", "__ms", "__mm"});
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
