#pragma once

// evaluator.cpp compiles a source and runs its instructions. inspection.cpp shows the same state to errors and tools.

#include "common/machine.hpp"
#include "pipe/runtime/characters.hpp"
#include "pipe/runtime/program.hpp"
#include "pipe/runtime/value_stack.hpp"

#include <optional>

namespace esokit::pipe {

// Tools see each open scope as a frame.
class Evaluator final : public Machine {
public:
    Evaluator(Host& host, Options options);

    int run(std::span<const SourcePtr> files) override;
    EntryResult enter(const SourcePtr& entry) override;

    // In inspection.cpp.
    std::size_t frame_count() const override;
    CallFrame frame(std::size_t index) const override;
    bool frames_are_calls() const override { return false; }
    std::vector<StateGroup> state(std::size_t frame_index) const override;
    std::optional<Binding> variable(std::string_view name, std::size_t frame_index, Detail detail) const override;
    std::vector<std::uint32_t> step_offsets(const SourcePtr& file) const override;
    std::vector<std::string> names() const override;

private:
    // What the running loop keeps out of memory.
    struct Registers {
        const Instruction* code;
        const Instruction* at;
        ValueStack* stacks;
        Meter& meter;
        Value pipe;
        bool pauses = false;
    };

    // Whether it ended with `;`.
    bool run_source(const SourcePtr& source);
    // False for a pause. V8 optimises a hot function only for its next call, so in WebAssembly the loop pauses often.
    bool dispatch();
    template <Load Kind>
    void load(Registers& now);
    template <Use Kind>
    void use(Registers& now);
    void jump_if(bool condition, Registers& now);
    // Before anything that can throw or inspect the machine.
    void save(const Registers& now);
    void leave_scopes();

    std::uint32_t scope_around(std::uint32_t offset) const;
    const Scope& scope_of_frame(std::size_t index) const;
    std::size_t current_depth() const;
    Span command_at(std::uint32_t offset) const;
    std::string show_top_level() const;

    CharacterStreams characters_;
    CompiledProgram program_;
    Value pipe_ = 0;
    // One per depth of scope. The one just past the current scope's is the cache, and all after that are empty.
    Vector<ValueStack> stacks_;
    const Instruction* at_ = nullptr;
    std::optional<std::uint32_t> scope_; // Known at a step and after an error.
};

} // namespace esokit::pipe
