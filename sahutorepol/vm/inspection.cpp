#include "sahutorepol/vm/evaluator.hpp"

#include "sahutorepol/quirks.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/runtime/tree.hpp"
#include "sahutorepol/syntax/parser.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

struct NamedValue {
    Name name;
    Word word;
};

struct VisibleScope {
    std::string_view title;
    const Layout* layout;
    std::span<const Word> words;

    // Null unless that is a variable, and has been declared.
    const Word* variable_at(std::size_t index) const {
        if (layout->names[index].empty() || words[index] == undeclared) return nullptr;
        const Word& word = layout->types[index] == cell_type ? as<Cell>(words[index]).value : words[index];
        return word != undeclared ? &word : nullptr;
    }
};

// Innermost first, and so the globals last.
std::vector<VisibleScope> scopes_of(const Frame* frame, const Module& module) {
    std::vector<VisibleScope> scopes;
    if (frame != nullptr && frame->function->role == Function::Role::Written) {
        const Function& function = *frame->function;
        scopes.push_back({"locals", &function.own_registers, {frame->registers, frame->top}});
        if (function.held.types.ends_with(cell_type)) {
            auto& closure = as<Closure>(frame->registers[function.closure_register()]);
            scopes.push_back({"captured", &function.held, {closure.held(), function.held.size()}});
        }
    }
    scopes.push_back({"globals", &module.layout, module.slots});
    return scopes;
}

// Queues, trees and objects are handed on by reference.
bool is_mutable_type(char type) {
    return type == 'q' || type == 't' || !is_builtin_type(type);
}

Binding bind_variable(Name name, const Word& word, const Module& module, Detail detail) {
    Binding binding = bind_value(name.string(), name.type(), word, detail);
    binding.identity = reinterpret_cast<std::uintptr_t>(&word);
    const auto slot = module.slot_numbers.find(name);
    binding.is_local = slot == module.slot_numbers.end() || &word != module.slots.data() + slot->second;
    binding.is_shared = is_mutable_type(name.type()) || (is_callable(name.type()) && binding.part_count > 0);
    return binding;
}

std::optional<Name> name_written_as(std::string_view word) {
    if (!std::ranges::all_of(word, is_word_character) || name_fault(word)) return std::nullopt;
    return Name(word);
}

// The members of a type are declared without a step, but the bodies of its functions have them.
void add_step_offsets(const Node& owner, const Vector<Node>& statements, std::vector<std::uint32_t>& offsets) {
    for (const Node& statement : statements) {
        if (owner.kind != Kind::Type) offsets.push_back(statement.range.begin);
        if (statement.has_block()) add_step_offsets(statement, statement.body(), offsets);
    }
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
    const std::span<const Frame> frames = stack_.frames();
    const bool is_in_place = depth < frames.size() && frames[depth].full_depth() == depth &&
                             (depth == 0 || frames[depth - 1].full_depth() < depth);
    const Frame& found = is_in_place ? frames[depth] : *std::ranges::lower_bound(frames, depth, {}, &Frame::full_depth);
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

Span Evaluator::frame_span(std::size_t index) const {
    return visible_call(index).span;
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    std::vector<StateGroup> groups;
    const VisibleCall call = visible_call(frame_index);
    for (const VisibleScope& scope : scopes_of(call.frame, module_of(call))) {
        StateGroup& group = groups.emplace_back(StateGroup{std::string(scope.title), {}});
        for (std::size_t index = 0; index < scope.words.size(); ++index) {
            const Name name = scope.layout->names[index];
            if (const Word* word = scope.variable_at(index); word != nullptr && !is_untouched({name, *word}))
                group.bindings.push_back(bind_variable(name, *word, module_of(call), Detail::Brief));
        }
    }
    return groups;
}

const Word* Evaluator::variable_named(Name name, const VisibleCall& call) const {
    const Module& module = module_of(call);
    const Word* const global = module.value_of(name) ? &module.slots[module.slot_numbers.at(name)] : nullptr;
    if (global != nullptr && !name.is_local() && options().quirks.has(globals_hide_parameters)) return global;
    std::vector<VisibleScope> scopes = scopes_of(call.frame, module);
    scopes.pop_back();
    for (const VisibleScope& scope : scopes)
        for (std::size_t index = 0; index < scope.words.size(); ++index)
            if (scope.layout->names[index] == name && scope.variable_at(index) != nullptr)
                return scope.variable_at(index);
    return global;
}

// The name may go on to members, as in `p__a-i__x`.
std::optional<Binding> Evaluator::variable(std::string_view name, std::size_t frame_index, Detail detail) const {
    const VisibleCall call = visible_call(frame_index);
    std::size_t end = std::min(name.find('-'), name.size());
    const std::optional<Name> first = name_written_as(name.substr(0, end));
    const Word* const word = first ? variable_named(*first, call) : nullptr;
    if (word == nullptr) return std::nullopt;
    if (end == name.size()) return bind_variable(*first, *word, module_of(call), detail);

    std::optional<NamedValue> value = NamedValue{*first, *word};
    while (end < name.size()) {
        const std::size_t begin = end + 1;
        end = std::min(name.find('-', begin), name.size());
        const std::optional<Name> member = name_written_as(name.substr(begin, end - begin));
        value = member ? stored_member(*value, *member) : std::nullopt;
        if (!value) return std::nullopt;
    }
    return bind_value(std::string(name), value->name.type(), value->word, detail);
}

// A word that is a member's name, or that stands in a string, only costs the tracer a needless look.
Footprint Evaluator::footprint() const {
    Footprint footprint{Footprint::Reach::Named};
    const VisibleCall call = visible_call(0);
    for (std::string_view rest = call.span.text(); !rest.empty();) {
        const std::size_t size = std::ranges::find_if_not(rest, is_word_character) - rest.begin();
        if (const auto name = size > 1 ? name_written_as(rest.substr(0, size)) : std::nullopt) {
            footprint.names.push_back(name->string());
            // A function may be a member that is bound to its queue.
            if (is_mutable_type(name->type()) || is_callable(name->type())) footprint.reach = Footprint::Reach::Shared;
        }
        rest.remove_prefix(std::max<std::size_t>(size, 1));
    }
    const Function& function = *call.function;
    if (function.is_top_level()) return footprint;
    // The parameters are the first registers that have names.
    const std::size_t count = function.signature->size() + (function.takes_object ? 1 : 0);
    for (const Name name : function.own_registers.names) {
        if (footprint.parameters.size() == count) break;
        if (!name.empty()) footprint.parameters.push_back(name.string());
    }
    return footprint;
}

std::vector<std::uint32_t> Evaluator::step_offsets(const SourcePtr& file) const {
    std::vector<Analysis::Finding> findings; // The run has given the warnings already.
    const SyntaxTree tree = parse_with_recovery(file, findings);
    std::vector<std::uint32_t> offsets;
    add_step_offsets(tree.root, tree.root.children, offsets);
    return offsets;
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
