#pragma once

#include "sts/runtime/instructions.hpp"

namespace esokit::sts {

// A node of an expression that changes nothing which a script can see, in the form that the optimizer makes code from.
// Calls that were inlined and `expr` have already been taken apart.
struct Term {
    enum class Kind : std::uint8_t {
        // `a` is a symbol:
        Variable,
        Literal,
        Scratch, // A parameter or a local of an inlined function.

        Unary,  // `op` with `first` in the accumulator, and `a` as its operand.
        Binary, // `op` with `first` in the accumulator, and `second` as its operand.
        And,
        Or,
        Not,
        Then, // The statement `first`, if any, and then `second`.

        // Statements:
        Store, // `first` into the scratch symbol `a`.
        If,    // On `first`, `second` or else `third`. Either may be missing.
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
    Operand a = {};
    const Term* first = nullptr;
    const Term* second = nullptr;
    const Term* third = nullptr;
};

} // namespace esokit::sts
