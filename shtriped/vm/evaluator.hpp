#pragma once

// The machine. The Evaluator interprets the compiler's instructions: the dispatch loop and its quick paths are in
// evaluator.cpp, the full semantics in operations.cpp, and what tools can see in inspection.cpp. That is all that
// --no-optimize runs. Three optimisations set in as a program turns out to need them:
//
//   skipping/     jumps over the iterations of a loop, at a tail call;
//   summaries/    gives the result of a whole call of an arithmetic function;
//   specializer/  compiles the running program to register code, which takes Turns with the interpreter (handover.cpp).

#include "common/machine.hpp"
#include "common/memory/stack.hpp"
#include "shtriped/compiler/compiler.hpp"
#include "shtriped/vm/skipping/skipper.hpp"
#include "shtriped/vm/specializer/runner.hpp"
#include "shtriped/vm/turns.hpp"

namespace esokit::shtriped {

class Evaluator final : public Machine {
public:
    Evaluator(Host& host, const Options& options, const Tuning& tuning = {});
    ~Evaluator() override;

    int run(std::span<const SourcePtr> files) override;
    EntryResult enter(const SourcePtr& entry) override;
    bool is_whole_entry(std::string_view lines) const override;

    std::size_t frame_count() const override;
    CallFrame frame(std::size_t index) const override;
    Span frame_span(std::size_t index) const override;
    std::vector<StateGroup> state(std::size_t frame_index) const override;
    std::optional<Binding> variable(std::string_view name, std::size_t frame_index, Detail detail) const override;
    Footprint footprint() const override;
    std::vector<std::uint32_t> step_offsets(const SourcePtr& file) const override;
    std::vector<std::string> names() const override;

    // How much each optimisation has done.
    struct Statistics {
        std::uint64_t skips;
        std::uint64_t loops_proved_endless;
        std::uint64_t summarised_calls; // By the interpreter.
        std::uint64_t specialized_iterations;
        std::uint64_t abandoned_steps; // By the specializer.
    };
    Statistics statistics() const {
        return {skipper_.skip_count(), skipper_.endless_count(), summarised_calls_, specialized_iterations_,
                specializer_.abandoned_steps()};
    }

private:
    struct Frame {
        // The instruction before this one is running, or belongs to the call that waits.
        // The innermost frame's is stored only before something that may throw or inspect.
        const Instruction* next = nullptr;
        const Function* function = nullptr;
        Word* slots = nullptr;
        Scope* scope = nullptr; // Its own once it has opened one, else its closure's.
        LoopProfile profile;
    };

    // The value of the last line, or nothing if a `d` failed there.
    std::optional<Word> run_top_level(const Function& function);
    std::optional<Word> dispatch();
    void make_room(std::size_t words);
    void unwind();
    std::span<Frame> running_frames() const { return {&frames_[1], frame_count()}; }
    // How many more calls the depth limit allows.
    std::uint64_t depth_room() const { return host().meter().limits().max_depth - (frame_count() - 1); }

    void visit_skipper();
    Word call_by_summary(const Function& function, std::span<const Word> arguments);
    Word run_specialized();
    bool can_run_specialized() const;
    Word rebuild_frames();

    static Word& cell_at(Address address, Word* slots, Word* globals, Scope* scope) {
        if (address.place == Place::Local) return slots[address.slot];
        if (address.place == Place::Global) return globals[address.slot];
        for (auto hops = address.hops; hops > 0; --hops) scope = scope->parent;
        return scope->cell(address.slot);
    }
    Word& cell_at(Address address) { return cell_at(address, top_->slots, globals_.data(), top_->scope); }
    Word* find(const Operand& operand);
    Word& look_up(const Operand& operand);
    Word& look_up_integer(const Operand& operand, Builtin builtin);

    Word find_callee(const Instruction& call);
    void settle_arguments(const Instruction& call, std::span<Word> words);
    void open_scope();
    Word define(const Instruction& instruction);
    // The line's value, or `undeclared` if it failed.
    Word run_builtin(Builtin builtin, const Operand& operand);
    Word& cell_to_declare(const Operand& operand);
    Word trash(const Operand& operand);
    void collect_garbage(Word value = 0);

    const Frame& frame_at(std::size_t index) const { return *(top_ - index); }
    template <class Visitor>
    void visit_variables(std::size_t frame_index, std::optional<Name> wanted, Visitor visit) const;
    std::span<const VariableId> variables_named(Name name, const Function& owner) const;
    Word visible_word(std::string_view name, std::size_t frame_index) const;
    bool is_as_library_left_it(const Variable& variable, Word word) const;
    std::string describe(Word word, bool at_length) const;
    Binding bind(const Variable& variable, const Word& word, Detail detail) const;

    Program program_;
    Compiler compiler_;
    Heap heap_;
    Vector<Word> globals_;

    Tuning tuning_;
    Skipper skipper_;
    Summaries summaries_;
    Specializer specializer_;
    Runner runner_;
    Turns turns_;
    std::int64_t calls_ = 0; // The clock of the skipper and the turns.
    std::uint64_t summarised_calls_ = 0;
    std::uint64_t specialized_iterations_ = 0;

    // The tops of these two are brought up to date only when they must grow.
    Stack<Word> stack_;
    // The first is no call: it is where a top level returns to. Each owns the words of its `slot_count` slots.
    Stack<Frame> frames_;
    Frame* top_ = nullptr;
    Frame* last_frame_ = nullptr; // A call from here needs more frames, or passes the depth limit.
    Word kept_ = 0;               // Owns a line's value when no variable does.

    const Function* top_level_ = nullptr;            // The latest to start.
    bool is_loading_library_ = false;                // Its top level takes no steps that the user should see.
    Vector<Word> library_globals_;                   // As the library left them. Compared, never read through.
    mutable std::vector<VariableId> variable_index_; // By owner and name. Made when a tool first asks for a name.
};

} // namespace esokit::shtriped
