#include "pipe/vm/evaluator.hpp"

#include "pipe/compiler/compiler.hpp"
#include "pipe/quirks.hpp"

namespace esokit::pipe {
namespace {

// Gives the new pipe.
[[gnu::noinline]] Value act_on(ValueStack& stack, StackAction action, Value pipe) {
    switch (action) {
    case StackAction::Push:
        stack.make_room(1);
        stack.push(pipe);
        break;
    case StackAction::Pop: return stack.pop_or_zero();
    case StackAction::Length: return stack.size();
    case StackAction::Compare: return stack.has_on_top(pipe) ? 1 : 0;
    case StackAction::Clear: stack.clear(); break;
    }
    return pipe;
}

} // namespace

Evaluator::Evaluator(Host& host, Options options)
    : Machine(host, std::move(options)), characters_(host, this->options().quirks.has(utf16_input)), stacks_(2) {}

int Evaluator::run(std::span<const SourcePtr> files) {
    for (const SourcePtr& file : files)
        if (run_source(file)) break;
    return 0;
}

EntryResult Evaluator::enter(const SourcePtr& entry) {
    if (run_source(entry)) return {{}, 0};
    return {show_top_level(), std::nullopt};
}

bool Evaluator::run_source(const SourcePtr& source) {
    leave_scopes();
    const CodeStyle style = is_stepping()     ? CodeStyle::Stepping
                            : is_optimizing() ? CodeStyle::Optimized
                                              : CodeStyle::Plain;
    program_ = compile(source, options().quirks, host().meter().limits(), style);
    if (stacks_.size() < program_.deepest_scope + 2) stacks_.resize(program_.deepest_scope + 2);

    assert(program_.code.back().use() == Use::End);
    at_ = program_.code.data();
    try {
        while (!dispatch()) continue;
        characters_.finish();
    } catch (...) {
        scope_ = scope_around(at_->offset);
        throw;
    }
    scope_ = scope_around(at_->offset);
    leave_scopes();
    return at_->use() == Use::Halt;
}

void Evaluator::leave_scopes() {
    if (const std::size_t depth = current_depth(); depth > 0)
        for (ValueStack& stack : std::span(stacks_).subspan(1, depth + 1)) stack.clear();
    scope_.reset();
}

[[gnu::always_inline]] inline void Evaluator::save(const Registers& now) {
    at_ = now.at;
    pipe_ = now.pipe;
}

template <Load Kind>
[[gnu::always_inline]] inline void Evaluator::load(Registers& now) {
    if constexpr (Kind == Load::Zero) {
        now.pipe = 0;
    } else if constexpr (Kind == Load::Pop) {
        now.pipe = now.stacks[now.at->from].pop_or_zero();
    } else if constexpr (Kind == Load::Length) {
        now.pipe = now.stacks[now.at->from].size();
    } else if constexpr (Kind == Load::Compare) {
        now.pipe = now.stacks[now.at->from].has_on_top(now.pipe) ? 1 : 0;
    } else if constexpr (Kind == Load::Read) {
        save(now);
        now.pipe = characters_.read();
    }
    now.pipe += now.at->amount;
}

[[gnu::always_inline]] inline void Evaluator::jump_if(bool condition, Registers& now) {
    if (!condition) {
        ++now.at;
        return;
    }
    const Instruction* const target = now.code + now.at->operand;
    if (now.meter.wants_attention() && target <= now.at) [[unlikely]] {
        save(now);
        now.meter.attend();
        now.pauses = platform::is_webassembly;
    }
    now.at = target;
}

template <Use Kind>
[[gnu::always_inline]] inline void Evaluator::use(Registers& now) {
    if constexpr (Kind == Use::Add) {
        now.pipe += now.at->operand;
    } else if constexpr (Kind == Use::Push) {
        ValueStack& stack = now.stacks[now.at->to];
        if (stack.is_full()) [[unlikely]] {
            save(now);
            stack.grow();
        }
        stack.push(now.pipe);
    } else if constexpr (Kind == Use::Deep) {
        save(now);
        now.pipe = act_on(now.stacks[now.at->operand], static_cast<StackAction>(now.at->to), now.pipe);
    } else if constexpr (Kind == Use::Write) {
        save(now);
        characters_.write(now.pipe);
    } else if constexpr (Kind == Use::Clear) {
        now.stacks[now.at->to].clear();
    } else if constexpr (Kind == Use::Jump) {
        return jump_if(true, now);
    } else if constexpr (Kind == Use::JumpIfZero || Kind == Use::JumpIfNotZero) {
        return jump_if((now.pipe == 0) == (Kind == Use::JumpIfZero), now);
    } else if constexpr (Kind == Use::JumpIfEqual || Kind == Use::JumpIfUnequal) {
        const bool is_equal = now.stacks[now.at->to].has_on_top(now.pipe);
        now.pipe = is_equal ? 1 : 0;
        return jump_if(is_equal == (Kind == Use::JumpIfEqual), now);
    } else if constexpr (Kind == Use::Leap) {
        LoopSummary& loop = program_.loops[now.at->operand];
        if (loop.rounds_to_wait > 0)
            --loop.rounds_to_wait;
        else
            now.pipe = leap(loop, now.stacks, now.pipe);
    } else if constexpr (Kind == Use::Step) {
        save(now);
        scope_ = now.at->operand;
        step(command_at(now.at->offset));
    } else if constexpr (Kind == Use::RefuseDepth) {
        save(now);
        now.meter.refuse_depth();
    }
    ++now.at;
}

// There is a handler for each pair of a load and a use, and each jumps straight to the next one.
// With so many handlers GCC takes each for rare, and would inline nothing; the slow paths are marked `noinline`.
[[gnu::flatten]] bool Evaluator::dispatch() {
#define ESOKIT_PIPE_ADDRESS(load_kind, use_kind) &&load_kind##_##use_kind,
#define ESOKIT_PIPE_ADDRESSES(use_kind) ESOKIT_PIPE_LOADS(ESOKIT_PIPE_ADDRESS, use_kind)
    static const void* const handlers[] = {ESOKIT_PIPE_USES(ESOKIT_PIPE_ADDRESSES)};

    Registers now{program_.code.data(), at_, stacks_.data(), host().meter(), pipe_};
    goto* handlers[now.at->opcode.number()];

#define ESOKIT_PIPE_HANDLER(load_kind, use_kind)                                                                       \
    load_kind##_##use_kind : load<Load::load_kind>(now);                                                               \
    if constexpr (Use::use_kind < Use::Halt) use<Use::use_kind>(now);                                                  \
    if (Use::use_kind >= Use::Halt || (platform::is_webassembly && now.pauses)) {                                      \
        save(now);                                                                                                     \
        return !now.pauses;                                                                                            \
    }                                                                                                                  \
    goto* handlers[now.at->opcode.number()];
#define ESOKIT_PIPE_HANDLERS(use_kind) ESOKIT_PIPE_LOADS(ESOKIT_PIPE_HANDLER, use_kind)
    ESOKIT_PIPE_USES(ESOKIT_PIPE_HANDLERS)
}

} // namespace esokit::pipe
