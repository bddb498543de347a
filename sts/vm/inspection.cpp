#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/vm/evaluator.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

// Whether a binding is there without the program's doing.
bool is_background(const Symbol& symbol, const Value& value) {
    if (value.is_function()) return value.function().is_library() && value.function().name == symbol.name;
    return symbol.name == "args" && value.is_array() && value.array().empty();
}

} // namespace

CallFrame Evaluator::frame(std::size_t index) const {
    const Function& function = *frame_at(index).function;
    const Instruction& at = index == 0 ? *ip_ : *frame_at(index - 1).caller;
    return {abbreviated(function.name), function.unit->span(at)};
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    // What that frame sees is what is bound now, with the bindings of later calls undone.
    const bool is_innermost = frame_index == 0 || frame_index >= frames_.size();
    const std::size_t own_scope = is_innermost ? scope_ : frame_at(frame_index - 1).outer_scope;
    std::unordered_map<const Symbol*, Shadow> hidden;
    const Shadow* const first_later =
        is_innermost ? shadows_.top() : shadows_.at_mark(frame_at(frame_index - 1).shadows);
    for (const Shadow* shadow = first_later; shadow != shadows_.top(); ++shadow)
        hidden.try_emplace(shadow->symbol, *shadow);

    std::vector<StateGroup> groups{{"locals", {}}, {"callers' locals", {}}, {"globals", {}}};
    for (const auto& [name, symbol] : symbols_.all()) {
        const auto undone = hidden.find(symbol.get());
        const Shadow seen = undone != hidden.end() ? undone->second : Shadow{symbol.get(), symbol->cell, symbol->scope};
        const Value& value = seen.cell->value;
        if (value.is_unbound() || is_background(*symbol, value)) continue;
        if (symbol.get() == rest_ && seen.scope != own_scope) continue; // Each call has its own.
        StateGroup& group = groups[seen.scope == 0 ? 2 : seen.scope == own_scope ? 0 : 1];
        group.bindings.push_back({abbreviated(name), summary(value)});
    }

    for (StateGroup& group : groups) std::ranges::sort(group.bindings, {}, &Binding::name);
    if (groups[1].bindings.empty()) groups.erase(groups.begin() + 1);
    if (own_scope == 0) groups.erase(groups.begin());
    return groups;
}

std::optional<std::string> Evaluator::value_of(std::string_view name) const {
    if (name.size() > 1 && name.front() == '$') name.remove_prefix(1);
    const Symbol* symbol = symbols_.find(name);
    if (symbol == rest_ && rest_->scope != scope_) return "[]";
    if (symbol == nullptr || !symbol->is_bound()) return std::nullopt;
    return summary(symbol->cell->value, longest_inspected);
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
