#pragma once

#include "shtriped/analysis/resolver.hpp"

#include <span>

// "The value" is that of the latest line that succeeded: what the function returns if it ends now.
// clang-format off
#define ESOKIT_SHTRIPED_OPCODES(X)                                                                                   \
    X(Step)            /* Announces a line. Only in code compiled for stepping. */                                   \
    X(OpenScope)       /* Starts a function whose variables are captured: moves them to the heap. */                 \
    X(Define)          /* Declares `subject` as a closure of function number `count`. */                             \
    X(Declare)         /* `e subject`. */                                                                            \
    X(Trash)           /* `h subject`. */                                                                            \
    X(Increment)       /* `i subject`. */                                                                            \
    X(Decrement)       /* `d subject`: returns the value if the subject is zero. */                                  \
    X(Transfer)        /* `s`, `t`, `r` or `p` of `subject`. For these five, `count` is the Builtin. */              \
    X(Call)            /* Calls `subject`, or the built-in that it fails to hide, with `count` arguments. */         \
    X(TailCall)        /* A call on a last line. Without a return argument it replaces the frame. */                 \
    X(Store)           /* Follows a call with arguments: sets the last to the value. Skipped if that was passed. */  \
    X(Return)          /* Returns the value. */                                                                      \
    X(Finish)          /* Ends a file's top level. */                                                                \
    X(Stop)            /* Ends the program: where a top level returns to when its `d` fails. */
// clang-format on

namespace esokit::shtriped {

enum class Opcode : std::uint8_t {
#define ESOKIT_SHTRIPED_ENUMERATOR(name) name,
    ESOKIT_SHTRIPED_OPCODES(ESOKIT_SHTRIPED_ENUMERATOR)
#undef ESOKIT_SHTRIPED_ENUMERATOR
};

enum class Place : std::uint8_t {
    Local,    // A slot of the frame.
    Global,   // A slot of the one array that holds the top levels of all files.
    Captured, // A slot of a heap scope, `hops` parents above the frame's.
};

struct Address {
    Place place = Place::Global;
    std::uint16_t hops = 0;
    std::uint32_t slot = 0;
};

// A word with its Meaning, and the address of its first variable. That of `no_variable` is global slot 0.
struct Operand {
    Address address;
    VariableId variable = no_variable;
    Name name = 0;
    Presence presence = Presence::Unknown;
};

struct Instruction {
    Opcode opcode;
    std::uint32_t count = 0;
    Operand subject = {};
    std::uint32_t line = 0; // In the function's syntax tree.
    const Operand* first_argument = nullptr;

    bool is_call() const { return opcode == Opcode::Call || opcode == Opcode::TailCall; }
    std::span<const Operand> arguments() const { return {first_argument, is_call() ? count : 0}; }
    // Where a call goes on when it has no return argument.
    const Instruction* past_store() const { return this + (count > 0 ? 2 : 1); }
};

} // namespace esokit::shtriped
