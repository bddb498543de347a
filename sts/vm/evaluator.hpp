#pragma once

#include "common/memory/stack.hpp"
#include "sts/compiler/compiler.hpp"
#include "sts/library/builtins.hpp"
#include "sts/runtime/program.hpp"
#include "sts/runtime/runtime.hpp"

#include <array>
#include <map>

namespace esokit::sts {

// The evaluator: a stack machine with three stacks, of slots, of calls, and of the bindings that calls have hidden.
//
// evaluator.cpp has the ways in. dispatch.cpp is the inner loop, which does the common case of each instruction with
// the help of shortcuts.hpp and accumulator.hpp. operations.cpp has the full meaning of the plain instructions, and
// calls.cpp that of scopes and calls; the inner loop hands them whatever is unusual. inspection.cpp and replica.cpp
// serve the tools, and unknown_names.cpp explains a name that means nothing.
class Evaluator final : public Runtime {
public:
    Evaluator(Host& host, const Options& options);
    ~Evaluator() override;

    int run(std::span<const SourcePtr> files) override;
    EntryResult enter(const SourcePtr& entry) override;

    std::size_t frame_count() const override { return frames_.size(); }
    CallFrame frame(std::size_t index) const override;
    Span frame_span(std::size_t index) const override;
    std::vector<StateGroup> state(std::size_t frame_index) const override;
    std::optional<Binding> variable(std::string_view name, std::size_t frame_index, Detail detail) const override;
    void examine(std::string_view expression, std::size_t frame_index, const Look& look) const override;
    Footprint footprint() const override;
    std::vector<std::uint32_t> step_offsets(const SourcePtr& file) const override;
    std::vector<std::string> names() const override;

    Value evaluate(const SourcePtr& source) override;
    Value call(const Value& function, std::span<Value> arguments) override;
    void define_action(std::string_view name, EmbedderAction run) override;
    std::optional<Value> global(std::string_view name) override;
    void set_global(std::string_view name, Value contents) override;
    std::optional<std::string_view> bare_word(std::size_t index) const override;
    bool has_literal_keys() const override { return ip_->op == Op::Call && ip_->flag; }
    void import_next(std::string_view path) override { pending_import_.emplace(path); }

    // How far the optimisations have been reached. The store counts its tables and shapes.
    struct Statistics {
        std::uint64_t inlined_functions = 0; // Into the functions and loops that have started.
        std::uint64_t routine_runs = 0;
        std::uint64_t fallbacks = 0;
    };
    const Statistics& statistics() const { return statistics_; }

private:
    using Next = const Instruction*;

    struct Frame {
        Function* function; // Counted.
        const Instruction* caller;
        std::size_t shadows; // The mark of that stack before the call.
        std::size_t outer_scope;
    };

    // The binding that a running call has hidden.
    struct Shadow {
        Symbol* symbol;
        Cell* cell;
        std::size_t scope;

        // Gives the cell that hid it.
        Cell* restore() const {
            symbol->scope = scope;
            return std::exchange(symbol->cell, cell);
        }
    };

    // What a frame sees: what is bound now, with the bindings of later calls undone.
    struct Sight {
        std::size_t scope;
        std::unordered_map<const Symbol*, Shadow> hidden = {};

        Shadow binding_of(Symbol& symbol) const;
    };

    // How high everything stood, to unwind to.
    struct Heights {
        std::size_t frames = 0;
        std::size_t shadows = 0;
        std::size_t scope = 0;
        std::size_t slots = 0;
    };

    struct Guard {
        Heights heights;
        const Instruction* instruction;
    };

    // A provisional change, made by the running run of fast instructions.
    struct Change {
        Cell* cell;
        std::uint64_t old_bits; // Counted, which keeps alive all that the run has borrowed.
    };

    // What a routine's caller saves.
    union RoutineWord {
        std::uint64_t bits; // Of a borrowed value.
        const Instruction* caller;
    };
    // From one entry to the next: a term has at most two scratch symbols, and may be an argument.
    static constexpr std::size_t routine_stack_need = 3 * most_terms + 1;

    class Reentry;
    class Replica;

    // evaluator.cpp
    Target target();
    Value code_of(const SourcePtr& source, const std::string& file_name, Ending ending, std::string_view name = {});
    Value code_of(std::shared_ptr<Unit> unit, std::string_view name);
    void note_literals(const std::shared_ptr<Unit>& unit);
    Value run_from_outside(const std::function<Next()>& start);
    Value run_code(const Value& code);
    void define_arguments();
    std::optional<Value> lone_variable(const SyntaxTree& tree) const;
    bool is_worth_showing(const SyntaxTree& tree) const;
    Heights heights() const { return {frames_.size(), shadows_.size(), scope_, stack_.size()}; }
    void unwind(const Heights& heights);

    // dispatch.cpp
    // Null only sets `handlers_`.
    void dispatch(const Instruction* ip);

    // shortcuts.hpp
    bool try_local(Symbol& symbol, const Value& contents);
    bool try_new_local(Symbol& symbol, double accumulator);
    std::size_t open_frame(Function& function, const Instruction* call);
    bool try_enter(Function& function, const Instruction* call, Value*& top);
    bool try_enter_with(double number, Function& function, const Instruction* call, const Value* top);
    const Instruction* leave_call();
    void enter_routine(const Routine& routine, const Instruction* call);
    const Instruction* leave_routine(const Routine& routine);
    void commit_changes();
    void undo_changes();

    // operations.cpp
    Next perform(const Instruction& instruction);
    Value pop_contents();
    String pop_string(std::string_view action);
    void require_number(const Action& action);
    void get_element(bool as_cell);
    void adjust(const Instruction& instruction);
    void bind_named(std::size_t count, bool is_global);
    void make_function(const Instruction& instruction);
    void bind_library_native();
    Next compile_now(const Instruction& stub);
    Next run_computed();
    Next import_file(std::string_view path);
    Next eval_text();
    Next miss_variable(const Symbol& symbol);

    // calls.cpp
    Cell*& global_cell(Symbol& symbol) const;
    Value bind_local(Symbol& symbol, Value slot);
    Value bind_global(Symbol& symbol, Value slot);
    void bind_rest();
    void reserve_frame(const Function& function);
    void push_frame(Function& function, std::size_t shadows, std::size_t outer_scope);
    void prepare_routine();
    void give_up_routine();
    Next start_code(const Value& code);
    Next leave_code();
    Next run_action(const Action& action, std::size_t count);
    Next finish_action(std::size_t count, Value result);
    Next import_pending();
    Next call_named(const Symbol& symbol, std::size_t count);
    Next call_value(std::size_t count);
    Next call_function(const Value& callee, std::size_t count);
    Next call_command(const Symbol& symbol, std::size_t count);
    Value take_from_below(std::size_t count);
    void open_call(const Symbol* symbol);
    void bind_argument(std::size_t index);
    Next finish_call(const Symbol* symbol, std::size_t count);

    // inspection.cpp
    const Frame& frame_at(std::size_t index) const { return frames_[frames_.size() - 1 - index]; }
    Unit& unit() const { return *frames_.back().function->unit; }
    Sight sight_of(std::size_t frame_index) const;
    static Binding bind_variable(const Shadow& seen, Detail detail);

    // unknown_names.cpp
    std::string guess_at(const Symbol& symbol, bool is_action) const;
    static void add_notes_on(Diagnostic& diagnostic, const Symbol& symbol);
    Diagnostic unknown_name(const Symbol& symbol, bool is_action) const;
    void require_shell(const Symbol& symbol) const;
    void refuse_bracketed_parameters(NodeId expression) const;

    Symbols symbols_;
    Symbol* rest_;
    const Evaluator* origin_ = nullptr;                // Of a replica, the machine that it copies.
    mutable std::vector<std::string> futile_commands_; // Those that the run has warned of.

    const void* const* handlers_ = nullptr; // By Op.
    const Instruction* ip_ = nullptr;       // The running instruction, whenever anything but the inner loop can look.
    Stack<Value> stack_;
    Stack<Frame> frames_; // Its capacity stops at the depth limit, so one test serves for both.
    Stack<Shadow> shadows_;
    std::size_t scope_ = 0;
    Value previous_{0.0};
    Vector<Guard> guards_;
    std::size_t change_count_ = 0;
    std::array<Change, most_changes> changes_;
    Stack<RoutineWord> routine_stack_;
    std::uint64_t routine_calls_left_ = 0;
    const Instruction* routine_guard_ = nullptr; // The latest ExpectRoutine.

    std::size_t entries_ = 0;           // How many C++ calls into the machine are running.
    Vector<std::size_t> import_frames_; // The frames that are imported files.
    std::optional<String> pending_import_;
    // The items of the expression that `bare_word` was last asked about.
    mutable std::shared_ptr<const Script> listed_script_;
    mutable Vector<NodeId> listed_items_;

    std::map<String, Value, std::less<>> recent_evals_;
    // A shared literal that is set to a function of its own unit makes a cycle, which the destructor breaks.
    Vector<std::weak_ptr<Unit>> units_with_literals_;
    Statistics statistics_;
};

} // namespace esokit::sts
