#pragma once

#include "sts/compiler/assembler.hpp"
#include "sts/compiler/facts.hpp"
#include "sts/compiler/term_builder.hpp"

#include <optional>
#include <span>

namespace esokit::sts {

// How hard the compiler tries.
enum class Effort : std::uint8_t {
    Plain,
    Fast,       // Runs of fast instructions, for built-in actions.
    Speculative // For calls too.
};

// Where the compiler must put plain code for the same expression as a run.
struct Fallback {
    Label label;
    bool is_likely; // A correct program may come there every time, so its arguments deserve runs of their own.
};

// Makes runs of fast instructions (see instructions.hpp). Each function either makes nothing, or a run for the node.
class Optimizer {
public:
    Optimizer(const Target& target, const Facts& facts, Assembler& assembler)
        : facts_(facts), assembler_(assembler), builder_(target, facts, assembler) {}

    // For an expression that changes something. With `gives_result`, the run also pushes the cell that it gives.
    std::optional<Fallback> effect(NodeId expression, bool gives_result, Effort effort);
    std::optional<Fallback> push(NodeId expression, bool needs_cell, Effort effort);
    // Jumps if the node's truth equals `sense`.
    std::optional<Fallback> branch(NodeId node, bool sense, Label target, Effort effort);

    Vector<const Symbol*>& bound_variables() { return builder_.bound_variables(); }

private:
    void begin(NodeId node, Effort effort);
    // Once it is sure that there will be a run.
    void open_run();
    Instruction& emit(Op op, Operand a = {}, Operand b = {});
    // Loads the term, for an instruction that reads the accumulator.
    Instruction& apply(Op op, const Term& term, Operand a = {}, Operand b = {});

    bool make_effect(NodeId expression);
    void give(double number);
    void give(Op push, Symbol* variable);
    // Whether the later term exists, and may be evaluated before the earlier one is known to succeed.
    bool may_overtake(const Term* later, const Term& earlier) const;
    bool assign(const Term* place, const Term* value);
    bool change(const Term* place, Operator operation, const Term* amount, Op push_result);
    bool bind(Symbol* name, NodeId expression);
    bool append(const Vector<NodeId>& arguments);
    bool intrinsic_for_effect(NodeId call, Vector<NodeId> arguments);
    bool procedure_for_effect(NodeId call);
    Instruction& store_element(Op op, const Term& place, const Term& value);

    const Term& after_statements(const Term& term);
    void perform(const Term* statement);
    Symbol* operand(const Term& term);
    void load(const Term& term);
    void load_binary(const Term& term);
    void call_routine(const Term& call);
    void jump_on(const Term& term, bool sense, Label target);
    void jump_on_relation(const Term& term, bool sense, Label target);

    const Facts& facts_;
    Assembler& assembler_;
    TermBuilder builder_;
    NodeId node_ = 0;
    Fallback fallback_{};
    bool gives_result_ = false;
};

// Puts joined instructions in place of the pairs that they stand for.
void join_instructions(std::span<Instruction> code);

} // namespace esokit::sts
