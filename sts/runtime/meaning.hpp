#pragma once

#include "sts/runtime/action.hpp"
#include "sts/runtime/operators.hpp"

#include <cstdint>

// What the compiler is told of the built-in actions. library/builtins.cpp has the table.
namespace esokit::sts {

// How an expression is compiled.
enum class Form : std::uint8_t {
    // No built-in action:
    Named,    // A function, an embedder's action or a shell command, whichever the name is when it runs.
    Computed, // A variable holds the action's name.
    Sequence, // It starts with a block.
    TooFew,   // A built-in action without enough arguments.

    // Native actions, and those among them that the compiler knows more about:
    Native,
    Copy,
    SizeOf,
    TypeOf,
    Char,
    Asc,
    Insert,
    Remove,
    Replace,

    // Those that become instructions:
    Pass,
    Local,
    Global,
    Set,
    Get,
    If,
    ElseIf,
    Else,
    Loop,
    Function,
    CallValue,
    Import,
    Eval,
    SelfName,
    LibraryNative,
    And,
    Or,
    Not,
    Compare,
    Arithmetic,
    Math,
    Increment,
    Decrement,
};

struct Builtin {
    Action action;
    Form form = Form::Native;
    bool is_inert = false; // It changes no cell and no binding, and runs no other code.
    Operator operation = Operator::Add;
    MathFunction math = nullptr;
    bool is_soft = false; // The quirk `soft-missing-variable` applies.
};

// What a name means as an action. `action` is null if it is not built in.
struct Meaning {
    const Action* action = nullptr;
    const Builtin* builtin = nullptr; // Null for a host action too.
};

} // namespace esokit::sts
