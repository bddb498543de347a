#pragma once

#include "sts/compiler/assembler.hpp"
#include "sts/compiler/compiler.hpp"
#include "sts/compiler/facts.hpp"
#include "sts/compiler/term.hpp"

#include <memory>
#include <span>

namespace esokit::sts {

// Turns syntax into terms, for one run at a time. A function that makes a term gives null if it cannot, or if it is
// given null. term_builder.cpp has the built-in actions, term_builder_calls.cpp the calls, and
// term_builder_statements.cpp the bodies of inlined functions.
//
// Scope is dynamic, so the text does not say which function a name will mean. The builder *speculates* that it will
// mean what it does now, and lists the guards that the run must check first.
class TermBuilder {
public:
    struct Guard {
        Symbol* name;
        Value function;
    };

    TermBuilder(const Target& target, const Facts& facts, Assembler& assembler)
        : target_(target), assembler_(assembler), facts_(&facts) {}

    // Forgets the terms, guards and scratch symbols of the last run.
    void begin(bool speculates);
    const Term* build(NodeId node);
    // A call of a function that may change variables. Without `gives_result`, it is a statement.
    const Term* procedure_call(NodeId node, bool gives_result);
    const Term* number(double value);
    const Term* arithmetic(Operator operation, const Term* left, const Term* right);
    // Whether evaluating it cannot fail.
    bool is_infallible(const Term& term) const;
    // What a call is expected to run, with a guard for it. It takes the function of `call` out of the arguments.
    const Function* expect_callee(NodeId call, Vector<NodeId>& arguments);
    Symbol* new_scratch() { return assembler_.scratch(scratch_count_++); }
    std::size_t scratch_count() const { return scratch_count_; }
    // Has the routine save the scratch symbols from that one on.
    void add_locals(Routine& routine, std::size_t first_scratch);

    bool has_changes() const { return change_count_ != 0; }
    bool has_routines() const { return !routines_.empty(); }
    bool reads_rest() const { return reads_rest_; }
    std::span<const Guard> guards() const { return guards_; }
    // The variables that are sure to be bound where the code being compiled runs.
    Vector<const Symbol*>& bound_variables() { return bound_variables_; }

private:
    class InfixReader;

    // What is asked of an inlined call.
    enum class Use : std::uint8_t { PureValue, Value, Statement };

    // What a name means within inlined functions.
    struct Name {
        const Symbol* symbol;
        const Term* term; // Null if that depends on which way a branch went.
        bool is_own;      // Its cell is the function's alone.
    };

    // A call whose body is being built.
    struct Inlining {
        const char* identity;
        Use use;
        std::size_t first_name;
        RoutinePlan* routine = nullptr;
        bool needs_routine = false; // It called itself, so it must be built again as one.
    };

    struct Lookup {
        const Symbol* symbol;
        std::size_t names; // How many there were, up to the one that was found; 0 for none.
    };

    // term_builder.cpp
    const Term* make(Term term);
    const Term* binary(Term term);
    const Term* word(NodeId node);
    const Term* variable(Symbol& symbol);
    const Term* action(NodeId node, const Vector<NodeId>& arguments);
    const Term* unary(Op op, const Term* argument, bool gives_number);
    const Term* access(Op op, const Term* holder, const Term* key);
    const Term* math(MathFunction function, const Term* argument);
    const Term* checked_number(const Term* argument);
    const Term* relation(Operator operation, const Term* left, const Term* right);
    const Term* logical(Term::Kind kind, const Term* left, const Term* right);

    // term_builder_calls.cpp
    const Term* call(NodeId node, Vector<NodeId> arguments);
    const Term* inlined(const Function& function, const Vector<NodeId>& arguments, Use use);
    const Term* body_of(const Function& function, Inlining& inlining, const Term* done);
    const Term* routine(const Function& function, const Vector<NodeId>& arguments);
    const Term* routine_arguments(const Vector<NodeId>& arguments);
    const Facts* facts_of(const Function& function);
    bool pass_arguments(const Function& function, const Vector<NodeId>& arguments, Use use, const Term*& done);
    const Term* passed(const Term& argument, Use use, const Term*& done);

    // term_builder_statements.cpp
    const Term* function_result(NodeId body, const Term* done);
    bool add_statements(std::span<const NodeId> statements, const Term*& done);
    const Term* conditional(std::span<const NodeId> clauses);
    bool add_blocks(std::span<const NodeId> blocks, const Term*& done);
    const Term* loop(NodeId node, const Vector<NodeId>& arguments);
    const Term* statement(NodeId node);
    const Term* assignment(NodeId node, const Vector<NodeId>& arguments, const Action* compound);
    void bind(const Name& name);
    const Term* own_variable(const Symbol* symbol) const;
    const Term* scratch();
    const Term* store(const Term* target, const Term* value);
    bool add(const Term*& done, const Term* statement);

    const Target& target_;
    Assembler& assembler_;
    const Facts* facts_; // Of the innermost inlined function, or else of the code being compiled.
    HashMap<const char*, std::unique_ptr<Facts>> inlined_facts_;
    Vector<const Symbol*> bound_variables_;

    bool speculates_ = false;
    Deque<Term> terms_;
    std::size_t visits_ = 0;
    std::size_t scratch_count_ = 0;
    std::size_t alias_count_ = 0;
    std::size_t change_count_ = 0;
    Vector<Guard> guards_;
    Vector<Name> names_;
    Vector<Inlining*> inlinings_; // Outermost first.
    Deque<RoutinePlan> routines_;
    Vector<Lookup> lookups_;
    Vector<const Symbol*> ever_bound_;
    bool reads_rest_ = false;
};

} // namespace esokit::sts
