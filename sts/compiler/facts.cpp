#include "sts/compiler/facts.hpp"

#include <algorithm>

namespace esokit::sts {

Facts::Facts(const SyntaxTree& tree, Symbols& symbols, NodeId top, Symbol* action)
    : tree_(tree), symbols_(symbols), top_(top), facts_(tree.end(top) - top) {
    // Backwards through a preorder, every node comes after its children.
    for (NodeId node = tree.end(top); node-- > top;) {
        if (tree.is_block(node))
            study_block(node);
        else if (tree.kind(node) == NodeKind::Expression)
            study_expression(node, node == top ? action : nullptr);
        else
            study_word(node);
    }
}

void Facts::study_word(NodeId node) {
    NodeFacts& facts = at(node);
    if (tree_.kind(node) == NodeKind::Variable && !is_constant_name(tree_.variable_name(node)))
        facts.symbol = &symbols_.intern(tree_.variable_name(node));
    facts.stack_need = 1;
    facts.is_inert = true;
}

void Facts::study_block(NodeId node) {
    NodeFacts& facts = at(node);
    const bool is_empty = node + 1 == tree_.end(node);
    facts.reads_previous = is_empty || at(node + 1).reads_previous;
    facts.is_inert = true;
    facts.stack_need = 1;
    for (NodeId child = node + 1; child < tree_.end(node); child = tree_.end(child)) {
        facts.is_inert = facts.is_inert && at(child).is_inert;
        facts.stack_need = std::max(facts.stack_need, at(child).stack_need);
    }
}

void Facts::classify(NodeId node, Symbol* action) {
    NodeFacts& facts = at(node);
    const NodeId head = node + 1;
    if (action == nullptr && (tree_.is_block(head) || tree_.kind(head) == NodeKind::Variable)) {
        facts.form = tree_.is_block(head) ? Form::Sequence : Form::Computed;
        return;
    }
    facts.symbol = action != nullptr ? action : &symbols_.intern(tree_.string(head));
    const Meaning& meaning = meaning_of(*facts.symbol);
    if (meaning.action == nullptr) return;

    std::size_t count = 0;
    for (NodeId item = tree_.end(head); item < tree_.end(node); item = tree_.end(item)) ++count;
    if (count < meaning.action->least)
        facts.form = Form::TooFew;
    else
        facts.form = meaning.builtin != nullptr ? meaning.builtin->form : Form::Native;
}

void Facts::study_expression(NodeId node, Symbol* action) {
    if (Meter* meter = Meter::current()) meter->poll();
    classify(node, action);
    NodeFacts& facts = at(node);
    const Vector<NodeId> items = arguments(node);
    const Builtin* core = facts.symbol != nullptr ? facts.symbol->meaning.builtin : nullptr;

    // A call holds two slots of its own at most, below its arguments.
    std::uint32_t held = 2;
    facts.stack_need = held + 1;
    facts.is_inert = core != nullptr && core->is_inert;
    for (const NodeId item : items) {
        facts.stack_need = std::max(facts.stack_need, held++ + at(item).stack_need);
        facts.is_inert = facts.is_inert && at(item).is_inert;
    }

    const auto first_block = std::ranges::find_if(items, [this](NodeId item) { return tree_.is_block(item); });
    if (facts.form == Form::ElseIf || facts.form == Form::Else || facts.form == Form::Computed)
        facts.reads_previous = true;
    else if (first_block != items.end())
        facts.reads_previous = at(*first_block).reads_previous;
    else
        facts.reads_previous = facts.form == Form::Eval || facts.form == Form::Import;
}

Vector<NodeId> Facts::arguments(NodeId expression) const {
    const NodeFacts& facts = (*this)[expression];
    if (facts.form == Form::Computed || facts.form == Form::TooFew) return {};
    Vector<NodeId> items = tree_.children(expression);
    if (facts.form != Form::Sequence) items.erase(items.begin());

    // A body runs with the blocks that follow it, up to the first word.
    const auto end_with_body = [&](std::size_t body) {
        std::size_t end = body + 1;
        while (tree_.is_block(items[body]) && end < items.size() && tree_.is_block(items[end])) ++end;
        items.resize(end);
    };
    if (facts.form == Form::Sequence || facts.form == Form::Else)
        end_with_body(0);
    else if (facts.form == Form::If || facts.form == Form::ElseIf || facts.form == Form::Loop)
        end_with_body(1);
    else if (facts.form != Form::Named)
        items.resize(std::min(items.size(), facts.symbol->meaning.action->most));
    return items;
}

bool Facts::passes_previous(NodeId expression) const {
    const Form form = (*this)[expression].form;
    if (form == Form::Eval || form == Form::Import) return true;
    for (NodeId item = expression + 1; item < tree_.end(expression); item = tree_.end(item))
        if ((*this)[item].reads_previous) return true;
    return false;
}

std::size_t Facts::chain_length(std::span<const NodeId> statements) const {
    if ((*this)[statements[0]].form != Form::If) return 1;
    std::size_t length = 1;
    for (const NodeId clause : statements.subspan(1)) {
        const Form form = (*this)[clause].form;
        if ((form != Form::ElseIf && form != Form::Else) || passes_previous(clause)) break;
        ++length;
        if (form == Form::Else) break;
    }
    return length;
}

Symbol* Facts::local_bound_by(NodeId node) const {
    if (!has_form(node, Form::Local)) return nullptr;
    const Vector<NodeId> items = arguments(node);
    return items.size() == 2 && tree_.is_string(items[0]) ? &symbols_.intern(tree_.string(items[0])) : nullptr;
}

bool Facts::is_plain_variable(NodeId node) const {
    const Symbol* symbol = (*this)[node].symbol;
    return tree_.kind(node) == NodeKind::Variable && symbol != nullptr && symbol->name != rest_name;
}

bool Facts::gives_number(NodeId node) const {
    node = tree_.unwrapped(node);
    if (tree_.kind(node) != NodeKind::Expression) return tree_.kind(node) == NodeKind::Number;
    switch ((*this)[node].form) {
    case Form::Arithmetic:
    case Form::Math:
    case Form::Char:
    case Form::SizeOf:
    case Form::Compare:
    case Form::Increment:
    case Form::Decrement: return true;
    default: return false;
    }
}

} // namespace esokit::sts
