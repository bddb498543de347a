#pragma once

#include "sts/runtime/instructions.hpp"

namespace esokit::sts {

// A Routine whose code is being made.
struct RoutinePlan {
    Routine* routine;
    std::int32_t entry; // A label.
};

// A node of an expression, in the form that the optimizer makes code from: `expr` and the calls that were inlined have
// already been taken apart. Only the statements of a run's outermost call may change anything that a script can see.
struct Term {
    enum class Kind : std::uint8_t {
        // `a` is a symbol:
        Variable,
        Literal,
        Alias,   // A parameter whose argument is an element.
        Scratch, // A parameter or a local of an inlined function.

        Unary,  // `op` with `first` in the accumulator, and `a` as its operand.
        Binary, // `op` with `first` in the accumulator, and `second` as its operand.
        And,
        Or,
        Not,
        Then, // The statement `first`, if any, and then `second`.
        Call, // Of `routine`, after the statements in `first` have passed the arguments. The outermost has its body, in
              // `second`.

        // Statements:
        Store, // `op` puts `first` into the symbol `a`. For Op::Alias, `first` is the element.
        If,    // On `first`, `second` or else `third`. Either may be missing.
        Loop,  // While `first`, `second`.
    };

    bool is_atom() const { return kind <= Kind::Scratch; }
    bool is(Op wanted) const { return kind == Kind::Binary && op == wanted; }
    // What gives its value, after any statements.
    const Term& last() const { return kind == Kind::Then ? second->last() : *this; }

    Kind kind;
    Op op = Op::Halt;
    Operator operation = Operator::Add;
    bool is_number = false; // If it is no number, the expression has gone wrong.
    bool is_fresh = true;   // It gives a cell that nothing else has.
    // A fallback could not take it back: it may never end, or may set the library's error. So it must not start before
    // all that comes earlier in the text has been seen to succeed.
    bool is_irrevocable = false;
    Operand a = {};
    const Term* first = nullptr;
    const Term* second = nullptr;
    const Term* third = nullptr;
    RoutinePlan* routine = nullptr;
};

} // namespace esokit::sts
