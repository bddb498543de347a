#pragma once

#include "sts/compiler/assembler.hpp"
#include "sts/compiler/compiler.hpp"
#include "sts/compiler/facts.hpp"
#include "sts/compiler/optimizer.hpp"

#include <span>

namespace esokit::sts {

// What the code for a node must leave on the stack.
enum class Want {
    Nothing,
    Contents, // A snapshot, never a cell.
    Cell,     // A slot that is the very cell the node gives.
    Either,   // Whichever is cheaper: it is read before anything can change it.
};

// The compiler's state. compiler.cpp has blocks and control, and compiler_actions.cpp the other actions.
//
// `keep` says that what runs next may read the previous value. Only then is a result stored as such, so the machine
// needs one previous value, not one for each call, and most actions never touch it.
class CodeGenerator {
public:
    CodeGenerator(const Target& target, Unit& unit, NodeId top, Symbol* action);

    // Each of these makes all the code, and so can be called once.
    Vector<Instruction> script(Ending ending);
    Vector<Instruction> computed_action(NodeId expression);
    Vector<Instruction> lone_function(NodeId definition);
    Vector<Instruction> lone_loop(NodeId expression, const Instruction* resume);

    std::size_t stack_need(NodeId node) const { return analysis_[node].stack_need; }

private:
    // Code that is made out of line, once the main line has ended.
    struct Deferred {
        enum class Kind { Function, Fallback, BranchFallback };

        Kind kind;
        NodeId node;
        Label start = 0;
        Label resume = 0;
        Want want = Want::Nothing;
        bool sense = false;
        Label target = 0;
        Effort effort = Effort::Plain;
    };

    // The arguments of the expression being compiled, and whether each must leave the previous value.
    struct Arguments {
        NodeId expression;
        Vector<NodeId> items;
        bool keep;

        NodeId operator[](std::size_t index) const { return items[index]; }
        std::size_t size() const { return items.size(); }
    };

    Instruction& emit(Op op, NodeId node, Operand a = {}, Operand b = {}) { return assembler_.emit(op, node, a, b); }
    void jump(Label target, NodeId node) { emit(Op::Jump, node).jump = target; }
    void give(Value value, Want want, NodeId node);
    void convert(Want want, NodeId node);
    void remember(Want want, NodeId node);
    void step(NodeId expression);
    // The instruction that does an action's work.
    Instruction& act(Op op, NodeId expression, Operand a = {}, Operand b = {});
    Arguments arguments_of(NodeId expression) const;

    Vector<Instruction> finish();
    void function_body(NodeId definition);
    void evaluate(NodeId node, Want want, bool keep);
    void word(NodeId node, Want want);
    void block(NodeId node, Want want, bool keep);
    void expression(NodeId node, Want want, bool keep);
    void sequence(NodeId node, Want want, bool keep);
    void action(NodeId node, Want want);
    void branch(NodeId node, bool sense, Label target, bool keep);
    void branch_on_logic(NodeId node, bool sense, Label target);
    void plain_branch(NodeId node, bool sense, Label target);
    void jump_if(NodeId node, bool sense, Label target);
    void defer(const Fallback& fallback, Deferred work);
    void truth_value(NodeId node, Want want);
    void conditional(std::span<const NodeId> clauses, Want want);
    void loop(const Arguments& arguments, Want want);
    void body(const Arguments& arguments, std::size_t first);

    void plain_action(NodeId node, Want want);
    void push_read_late(const Arguments& arguments);
    void native(const Arguments& arguments, Want want);
    void bind(const Arguments& arguments, Want want);
    void arithmetic(const Arguments& arguments);
    Want want_before(NodeId later) const;
    void call(const Arguments& arguments, Want want);
    bool has_literal_keys(std::span<const NodeId> passed) const;
    void function(const Arguments& arguments, Want want);
    void too_few(NodeId node);

    const Target& target_;
    Unit& unit_;
    const SyntaxTree& tree_;
    Quirks quirks_;
    Facts analysis_;
    Assembler assembler_;
    Optimizer optimizer_;
    Vector<Deferred> deferred_;
    Effort best_effort_;
    Effort effort_ = Effort::Plain; // Fast instructions are made only where code can run more than once.
    bool defers_loops_ = false;     // Names may be bound between now and when the next loop runs.
};

} // namespace esokit::sts
