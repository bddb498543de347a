#pragma once

#include "sts/compiler/assembler.hpp"
#include "sts/compiler/facts.hpp"
#include "sts/quirks.hpp"

#include <optional>
#include <span>

namespace esokit::sts {

// Makes runs of fast instructions (see instructions.hpp). Each function either makes nothing, or makes a run for the
// expression and gives the label of its fallback, where the compiler must put plain code for the same.
class Optimizer {
public:
    Optimizer(const Facts& analysis, Assembler& assembler, Symbols& symbols, const Quirks& quirks)
        : analysis_(analysis), tree_(analysis.tree()), assembler_(assembler), symbols_(symbols), quirks_(quirks) {}

    std::optional<Label> effect(NodeId expression);
    std::optional<Label> push(NodeId expression, bool needs_cell);
    std::optional<Label> branch(NodeId expression, bool sense, Label target);

private:
    void begin(NodeId expression);
    Instruction& emit(Op op, Operand a = {}, Operand b = {});

    bool assign(NodeId expression, const Vector<NodeId>& arguments);
    std::optional<NodeId> amount_added(NodeId sum, const Symbol* variable) const;
    bool assign_element(NodeId expression, NodeId target, NodeId source);
    bool append(NodeId expression, const Vector<NodeId>& arguments);

    bool is_atom(NodeId node) const;
    bool is_number(NodeId node) const;
    Symbol* atom(NodeId node);
    // Scratch symbols below `level` are in use.
    Symbol* operand(NodeId node, std::size_t level);
    void load(NodeId node, std::size_t level);
    void load_arithmetic(Operator operation, const Vector<NodeId>& terms, std::size_t level);
    void combine(Operator operation, NodeId term, std::size_t level);
    void combine_reversed(Operator operation, Symbol* left);
    void apply(Operator operation, Symbol* other, bool reversed);

    const Facts& analysis_;
    const SyntaxTree& tree_;
    Assembler& assembler_;
    Symbols& symbols_;
    const Quirks& quirks_;
    NodeId expression_ = 0;
    Label fallback_ = 0;
};

// Puts joined instructions in place of the pairs that they stand for.
void join_instructions(std::span<Instruction> code);

} // namespace esokit::sts
