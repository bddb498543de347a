#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/syntax/parser.hpp"
#include "sts/vm/evaluator.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

// Whether a binding is there without the program's doing.
bool is_background(const Symbol& symbol, const Value& value) {
    if (value.is_function()) return value.function().is_library() && value.function().name == symbol.name;
    return symbol.name == "args" && value.is_array() && value.array().empty();
}

// Whether something else holds a cell or an array among the first `budget` of this slot's, depth first.
bool shares_parts(const Value& slot, std::size_t& budget) {
    if (slot.is_cell() && slot.cell().references > 1) return true;
    if (!slot.contents().is_array()) return false;
    const Array& array = slot.contents().array();
    if (array.references > 1) return true;
    for (std::size_t index = 0; index < array.size() && budget > 0; ++index)
        if (shares_parts(array.slot(index), --budget)) return true;
    return false;
}

} // namespace

CallFrame Evaluator::frame(std::size_t index) const {
    return {abbreviated(frame_at(index).function->name), frame_span(index)};
}

Span Evaluator::frame_span(std::size_t index) const {
    return frame_at(index).function->unit->span(index == 0 ? *ip_ : *frame_at(index - 1).caller);
}

Evaluator::Sight Evaluator::sight_of(std::size_t frame_index) const {
    if (frame_index == 0 || frame_index >= frames_.size()) return {scope_};
    const Frame& callee = frame_at(frame_index - 1);
    Sight sight{callee.outer_scope};
    for (const Shadow* shadow = shadows_.at_mark(callee.shadows); shadow != shadows_.top(); ++shadow)
        sight.hidden.try_emplace(shadow->symbol, *shadow);
    return sight;
}

Evaluator::Shadow Evaluator::Sight::binding_of(Symbol& symbol) const {
    const auto undone = hidden.find(&symbol);
    return undone != hidden.end() ? undone->second : Shadow{&symbol, symbol.cell, symbol.scope};
}

Binding Evaluator::bind_variable(const Shadow& seen, Detail detail) {
    Binding binding = bind_value(abbreviated(seen.symbol->name), seen.cell->value, detail);
    binding.identity = seen.scope + 1;
    std::size_t shown_parts = characters_for(Detail::Brief); // Each takes a character at least.
    binding.is_shared = seen.cell->references > 1 || shares_parts(seen.cell->value, shown_parts);
    return binding;
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    const Sight sight = sight_of(frame_index);
    std::vector<StateGroup> groups{{"locals", {}}, {"callers' locals", {}}, {"globals", {}}};
    for (const auto& [name, symbol] : symbols_.all()) {
        const Shadow seen = sight.binding_of(*symbol);
        if (seen.cell->value.is_unbound() || is_background(*symbol, seen.cell->value)) continue;
        if (symbol.get() == rest_ && seen.scope != sight.scope) continue; // Each call has its own.
        StateGroup& group = groups[seen.scope == 0 ? 2 : seen.scope == sight.scope ? 0 : 1];
        group.bindings.push_back(bind_variable(seen, Detail::Brief));
    }

    for (StateGroup& group : groups) std::ranges::sort(group.bindings, {}, &Binding::name);
    if (groups[1].bindings.empty()) groups.erase(groups.begin() + 1);
    if (sight.scope == 0) groups.erase(groups.begin());
    return groups;
}

std::optional<Binding> Evaluator::variable(std::string_view name, std::size_t frame_index, Detail detail) const {
    if (name.size() > 1 && name.front() == '$') name.remove_prefix(1);
    Symbol* symbol = symbols_.find(name);
    if (symbol == nullptr) return std::nullopt;
    const Sight sight = sight_of(frame_index);
    const Shadow seen = sight.binding_of(*symbol);
    if (symbol == rest_ && (seen.scope != sight.scope || seen.cell->value.is_unbound()))
        return Binding{std::string(name), "[]"};
    if (seen.cell->value.is_unbound()) return std::nullopt;
    return bind_variable(seen, detail);
}

// A block among the action's items has steps of its own. If it gives a variable's cell, that cell is shared by then.
Footprint Evaluator::footprint() const {
    Footprint footprint{Footprint::Reach::Shared};
    for (const Symbol* parameter : frames_.back().function->parameters)
        footprint.parameters.emplace_back(parameter->name);
    if (scope_ != 0 && rest_->scope == scope_) footprint.parameters.emplace_back(rest_->name);

    const SyntaxTree& tree = unit().script->tree;
    const Vector<NodeId> items = tree.children(ip_->node);
    for (const NodeId item : items)
        if (tree.kind(item) == NodeKind::Variable) footprint.names.emplace_back(tree.variable_name(item));

    // The action's instruction follows its step, and its arguments are on the stack by then.
    const Instruction& action = ip_[1];
    if (action.op == Op::Local || action.op == Op::Global) {
        footprint.names.emplace_back(action.a.symbol->name);
    } else if (action.op == Op::BindNamed || action.op == Op::MakeFunction) {
        const Value& name = stack_.last(action.b.count).front().contents();
        if (name.is_string()) footprint.names.emplace_back(name.string());
    } else if (tree.is_string(items.front()) && tree.string(items.front()) == "enum") {
        return {}; // The library's, which binds all the names that it is given.
    }
    return footprint;
}

// An expression that starts with a block only runs its blocks.
std::vector<std::uint32_t> Evaluator::step_offsets(const SourcePtr& file) const {
    const SyntaxTree tree = parse(file, quirks());
    std::vector<std::uint32_t> offsets;
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node)
        if (tree.kind(node) == NodeKind::Expression && !tree.is_block(node + 1))
            offsets.push_back(tree.span(node).offset);
    return offsets;
}

std::vector<std::string> Evaluator::names() const {
    std::vector<std::string> result = builtin_names();
    result.insert(result.end(), {"$nil", "$true", "$false"});
    for (const auto& [name, symbol] : symbols_.all()) {
        if (symbol->embedder_action || symbol->cell->value.is_function()) result.emplace_back(name);
        if (symbol->is_bound()) result.push_back(formatted("${}", name));
    }
    std::ranges::sort(result);
    result.erase(std::unique(result.begin(), result.end()), result.end());
    return result;
}

std::optional<std::string_view> Evaluator::bare_word(std::size_t index) const {
    if (frames_.empty()) return std::nullopt;
    const SyntaxTree& tree = unit().script->tree;
    if (listed_script_ != unit().script || listed_items_.empty() || listed_items_.front() != ip_->node + 1) {
        listed_items_ = tree.children(ip_->node);
        listed_script_ = unit().script;
    }
    if (index + 1 >= listed_items_.size()) return std::nullopt;
    const NodeId item = listed_items_[index + 1];
    if (tree.kind(item) != NodeKind::Word && tree.kind(item) != NodeKind::Number) return std::nullopt;
    return tree.written(item);
}

} // namespace esokit::sts
