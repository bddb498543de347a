#pragma once

#include "common/memory/memory.hpp"
#include "common/source.hpp"

#include <cstdint>

// An instruction has three parts: it loads the pipe, adds `amount` to it, and uses it. The compiler fills in one part
// per command, and the optimiser merges neighbours, so `^++~#` becomes one instruction.
//
// Scopes are lexical and nothing is called, so each depth of scope owns one stack and instructions name it by that
// depth. A cached stack is just one that was not cleared when its scope ended.

#define ESOKIT_PIPE_LOADS(X, extra)                                                                                    \
    X(Keep, extra)    /* The pipe as it is. */                                                                         \
    X(Zero, extra)    /* 0. */                                                                                         \
    X(Pop, extra)     /* The top of stack `from`, removed; 0 if it is empty. */                                        \
    X(Length, extra)  /* The length of stack `from`. */                                                                \
    X(Compare, extra) /* 1 if the pipe equals the top of stack `from`, else 0. */                                      \
    X(Read, extra)    /* The next character of input; 0 at the end. */

#define ESOKIT_PIPE_USES(X)                                                                                            \
    X(Nothing)       /* Go on. */                                                                                      \
    X(Add)           /* Add `operand`: a run of `+` that is too long for `amount`. */                                  \
    X(Push)          /* Push the pipe on stack `to`. */                                                                \
    X(Write)         /* Write the pipe as a character, unless it is 0. */                                              \
    X(Clear)         /* Empty stack `to`. */                                                                           \
    X(Jump)          /* Go to `operand`. */                                                                            \
    X(JumpIfZero)    /* Go to `operand` if the pipe is 0. */                                                           \
    X(JumpIfNotZero) /* Go to `operand` unless the pipe is 0. */                                                       \
    X(JumpIfEqual)   /* Compare with stack `to`, then go to `operand` if that gave 1. */                               \
    X(JumpIfUnequal) /* Compare with stack `to`, then go to `operand` if that gave 0. */                               \
    X(Deep)        /* Do the `StackAction` numbered `to` on stack `operand`, which is too deep for a byte to name. */  \
    X(Leap)        /* Do many rounds of the loop that follows at once, by summary `operand`. */                        \
    X(Step)        /* Count and announce the command at `offset`, which lies in scope `operand`. */                    \
    X(RefuseDepth) /* Fail: this scope is deeper than the limit. */                                                    \
    X(Halt)        /* End the program. */                                                                              \
    X(End)         /* The text has run out. */

namespace esokit::pipe {

#define ESOKIT_PIPE_LOAD_NAME(name, extra) name,
#define ESOKIT_PIPE_USE_NAME(name) name,
enum class Load : std::uint8_t { ESOKIT_PIPE_LOADS(ESOKIT_PIPE_LOAD_NAME, ) };
enum class Use : std::uint8_t { ESOKIT_PIPE_USES(ESOKIT_PIPE_USE_NAME) };
#undef ESOKIT_PIPE_LOAD_NAME
#undef ESOKIT_PIPE_USE_NAME

enum class StackAction : std::uint8_t { Push, Pop, Length, Compare, Clear };

// A load and a use in one byte, which numbers the evaluator's handlers.
class Opcode {
public:
    constexpr Opcode(Load load = Load::Keep, Use use = Use::Nothing)
        : number_(static_cast<std::uint8_t>(static_cast<unsigned>(use) * load_count + static_cast<unsigned>(load))) {}
    constexpr Opcode(Use use) : Opcode(Load::Keep, use) {}

    Load load() const { return static_cast<Load>(number_ % load_count); }
    Use use() const { return static_cast<Use>(number_ / load_count); }
    std::uint8_t number() const { return number_; }

private:
    static constexpr unsigned load_count = static_cast<unsigned>(Load::Read) + 1;

    std::uint8_t number_;
};

// There may be one for each byte of a source, so it is kept small.
struct Instruction {
    Opcode opcode = {};
    std::uint8_t from = 0;
    std::uint8_t amount = 0;
    std::uint8_t to = 0;
    std::uint32_t operand = 0;
    std::uint32_t offset = 0; // Of the command that messages name.

    Load load() const { return opcode.load(); }
    Use use() const { return opcode.use(); }
    bool jumps() const { return use() >= Use::Jump && use() <= Use::JumpIfUnequal; }
    bool can_go_on() const { return use() != Use::Jump && use() < Use::RefuseDepth; }
    bool does_nothing() const { return load() == Load::Keep && amount == 0 && use() == Use::Nothing; }
};
static_assert(sizeof(Instruction) == 12);

// The text between a pair of parentheses. Scope 0 is the whole program.
struct Scope {
    std::uint32_t open = 0;
    std::uint32_t close = UINT32_MAX;
    std::uint32_t parent = 0;
    std::uint32_t depth = 0;
};

} // namespace esokit::pipe
