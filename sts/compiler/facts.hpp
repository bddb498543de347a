#pragma once

#include "sts/library/builtins.hpp"
#include "sts/runtime/symbols.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <span>

namespace esokit::sts {

// What the compiler knows of a node before it makes code for it.
struct NodeFacts {
    Symbol* symbol = nullptr;     // Of a variable, or of an expression's action. Null for `$nil`, `$true`, `$false`.
    std::uint32_t stack_need = 0; // At least as many slots as evaluating it pushes.
    Form form = Form::Named;
    bool reads_previous = false; // It may read the previous value before any action in it has finished.
    bool is_inert = false;       // It changes no cell and no binding.
};

class Facts {
public:
    // Of the subtree at `top`. With `action`, that is an expression to be taken as having this action.
    Facts(const SyntaxTree& tree, Symbols& symbols, NodeId top, Symbol* action = nullptr);

    const SyntaxTree& tree() const { return tree_; }
    const NodeFacts& operator[](NodeId node) const { return facts_[node - top_]; }
    bool has_form(NodeId node, Form form) const {
        return tree_.kind(node) == NodeKind::Expression && (*this)[node].form == form;
    }
    // Of an expression with a core action.
    const Builtin& builtin(NodeId node) const { return *(*this)[node].symbol->meaning.builtin; }

    // The items of an expression that can be evaluated: no action word, and nothing that the action ignores.
    Vector<NodeId> arguments(NodeId expression) const;
    // Whether one of them starts by reading the previous value, so that all must leave one.
    bool passes_previous(NodeId expression) const;
    // How many of these statements are an `if` and the clauses that depend on nothing but it; 1 for any other.
    std::size_t chain_length(std::span<const NodeId> statements) const;

    // Null unless the node is a `local` with a plain name and a value.
    Symbol* local_bound_by(NodeId node) const;
    // A variable that is an ordinary symbol, and no more.
    bool is_plain_variable(NodeId node) const;
    // Whether its result is a number, if it has one.
    bool gives_number(NodeId node) const;

private:
    NodeFacts& at(NodeId node) { return facts_[node - top_]; }
    void study_word(NodeId node);
    void study_block(NodeId node);
    void study_expression(NodeId node, Symbol* action);
    void classify(NodeId node, Symbol* action);

    const SyntaxTree& tree_;
    Symbols& symbols_;
    NodeId top_;
    Vector<NodeFacts> facts_;
};

} // namespace esokit::sts
