#pragma once

// The specializer compiles the running program into register code, by lazy basic-block versioning.
//
// It interprets instructions over an AbstractState and emits an Operation only for what is not known yet. Calls are
// inlined, closures and scopes stay virtual until they escape, and a function with a summary becomes its arithmetic.
// At a branch it stops, with a stub on each side, so only code that runs is compiled. Where paths meet, it jumps to a
// version of the code whose state covers the present one, or starts a new version.
//
// The Runner executes that code. Whatever the code does not handle, it leaves to the interpreter, whose frames the
// Evaluator then rebuilds from the abstract states. GlobalAssumptions lets it treat most globals as constants.

#include "shtriped/vm/specializer/global_assumptions.hpp"
#include "shtriped/vm/specializer/operations.hpp"
#include "shtriped/vm/summaries/summaries.hpp"

#include <bitset>

namespace esokit::shtriped {

// It works in steps of one instruction. A step writes to no register that its starting state uses, and has no other
// effect, until nothing more in it can leave. So each of its operations can leave in that one state.
class Specializer {
public:
    static constexpr std::size_t most_inlined_frames = 24;
    // How many calls deep the code may go without a Call operation.
    static constexpr std::uint64_t depth_margin = most_inlined_frames + Summary::most_depth + 1;
    static constexpr std::size_t register_count = 4096;

    Specializer(const Program& program, Vector<Word>& globals, Summaries& summaries, Meter& meter)
        : program_(program), globals_(globals), summaries_(summaries), meter_(meter), assumptions_(program, globals) {}

    // The code for a call that has just begun. It expects the scope in register 0 and the arguments after that.
    // Null if the function is too large, or the code is stale.
    Operation* entry_of(const Function& function);
    // These two compile what a stub stands for, or where an operation widens to, with the registers as they are when it
    // is reached. False if the code is stale.
    bool compile(Operation& stub);
    bool widen(Operation& narrow);
    Word* registers() { return registers_.data(); }
    // Those that any code so far may have written.
    std::span<const Word> used_registers() const { return {registers_.data(), used_register_count_}; }

    std::size_t operation_count() const { return operations_.size(); }
    // How many steps were too large to compile, in all.
    std::uint64_t abandoned_steps() const { return abandoned_steps_; }

    // Stale code must be discarded before any more runs. Its states are good until then.
    bool is_stale() const { return is_stale_; }
    // Gives the number of steps that the code took to compile.
    std::int64_t discard();

private:
    using Kind = AbstractValue::Kind;
    using Value = AbstractValue;

    // Where a variable is: in the abstract state, among the globals or in a real scope.
    struct Cell {
        Value* inlined = nullptr;
        const Word* scope = nullptr;
        std::uint32_t slot = 0;
        bool is_global() const { return inlined == nullptr && scope == nullptr; }
    };
    struct FunctionFacts {
        Vector<std::uint32_t> live_until; // By slot: the index past the last instruction that names it.
        bool has_tail_call = false;
        std::size_t copies = 0;
        Operation* entry = nullptr;
    };
    // Code for a state, which serves every state that this one covers.
    struct Version {
        const AbstractState* state;
        Operation** link; // What points to its first operation.
    };
    enum class Join : std::uint8_t { AfterCall, LoopHeader, FunctionEntry };
    // What a version may fail to know of a state that it serves.
    enum class Loss : std::uint8_t { None, Constants, Types };
    struct Move {
        Word* to;
        const Word* from;
    };
    using SummaryOperands = std::array<Value, Summary::symbol_count>;

    static bool is_small_enough(const Function& function) { return function.slot_count + function.scope_size <= 128; }

    // Steps and the code that they emit, in specializer.cpp. A function that gives a bool says whether the path goes
    // on from `state_`. If not, it has been ended by a jump, a stub or an operation that leaves.
    bool compile_path(const AbstractState& start, Operation** link, bool is_wide);
    bool step();
    bool run_or_leave(const Instruction& instruction);
    void forget_dead_values();
    FunctionFacts& facts_of(const Function& function);
    Operation& emit(Operation::Kind kind, Word* result = nullptr, const Word* left = nullptr,
                    const Word* right = nullptr);
    Operation& emit_fallible(Operation::Kind kind, Word* result, const Word* left, const Word* right = nullptr);
    const AbstractState& keep(const AbstractState& state);
    void continue_at(Operation** link);
    bool end_with_stub();
    bool leave();
    // Throws TooComplex if this step has taken them all.
    Word* fresh_register();
    void free_all_registers();
    Word* constant(Word word);
    Value constant_value(Word word);

    // Variables and scopes, in variables.cpp.
    Cell cell_at(Address address);
    std::optional<Cell> find(const Operand& operand);
    Value read(const Cell& cell);
    const Word* real_scope_of(const Cell& cell);
    bool require_integer(Value& value);
    bool assign(const Operand& operand);
    bool write(const Cell& cell);
    bool compute_into(Value target);
    void copy_out_of_global(Word* global);
    const Word* word_for(Value value);
    Word* escape(Value scope);

    // Instructions but calls, in instructions.cpp.
    bool run(const Instruction& instruction);
    bool run_builtin(Builtin builtin, const Operand& operand);
    bool decrement(const Cell& cell, Value value);
    bool declare(const Operand& operand, Value value);
    bool trash(const Operand& operand);
    void open_scope();
    bool return_from_frame();

    // In calls.cpp.
    bool call(const Instruction& instruction);
    bool identify_callee();
    void push_inlined_frame(const Function& function, std::size_t base);
    bool replace_frame(const Function& function, std::size_t base);
    bool should_inline(const Function& function, std::size_t base);
    bool hands_on_closure(std::size_t base) const;
    bool may_copy(const Function& function);
    bool call_out_of_line(const Function& function, std::size_t base);

    // Summaries and arithmetic, in arithmetic.cpp.
    const Summary* usable_summary(const Function& function, std::size_t base);
    bool call_by_summary(const Summary& summary, std::size_t base);
    bool run_summary(const Summary& summary, const Summary::Node& node, SummaryOperands operands);
    Value sum_of_terms(const Summary& summary, const Polynomial& polynomial, int sign, SummaryOperands& operands);
    Value evaluate(const Summary& summary, const Polynomial& polynomial, SummaryOperands& operands);
    Operation& emit_test(Operation::Kind kind, Value left, Value right);
    Value compute(Operation::Kind kind, Value left, Value right);

    // Where paths meet, in joins.cpp.
    bool join(Join kind);
    void generalise();
    AbstractState widened(const AbstractState& earlier, Loss loss, bool renumbers);
    std::optional<Vector<Move>> moves_to(const AbstractState& target, Loss loss) const;
    void emit_moves(Vector<Move> moves);

    const Program& program_;
    Vector<Word>& globals_;
    Summaries& summaries_;
    Meter& meter_;
    GlobalAssumptions assumptions_;
    Vector<Word> registers_; // The last is scratch space for moves.
    std::size_t used_register_count_ = 0;

    // The code. Nothing in these moves, so it can all be pointed to.
    Deque<Operation> operations_;
    Deque<AbstractState> states_;
    HashMap<Word, Word> constants_;
    HashMap<const Function*, FunctionFacts> facts_;
    HashMap<std::size_t, Vector<Version>> versions_; // By a hash of the frames.
    std::size_t code_bytes_ = 0;
    std::int64_t step_count_ = 0;
    std::uint64_t abandoned_steps_ = 0;
    bool is_stale_ = false;

    // The path that is being compiled.
    AbstractState state_;
    AbstractState step_start_;
    const AbstractState* kept_step_start_ = nullptr;
    bool is_wide_step_ = false;            // It takes integers of any size.
    std::size_t first_of_step_ = 0;        // The index of its first operation.
    std::bitset<register_count> is_taken_; // By the state in which this step started.
    std::size_t lowest_free_ = 0;          // This step has taken all registers below it.
    Operation** tail_ = nullptr;           // What will point to the next operation.
    Operation* last_ = nullptr;            // The one before, if it has not run yet and no other path passes it by.
};

} // namespace esokit::shtriped
