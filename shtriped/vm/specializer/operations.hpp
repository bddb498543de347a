#pragma once

#include "shtriped/vm/specializer/abstract_state.hpp"

// Specialized code. An operand is a pointer to a register, a constant or a global. A scope is held as the address of
// its first cell. A register only borrows a big integer; see Runner.
//
// To "leave" is to hand back to the interpreter in the operation's `state`, which lies before the instruction that the
// operation is part of. The interpreter then runs that instruction in full, so every rare case and error is its own.
//
// To "widen" is to branch to code for the same instruction that takes integers of any size. It is compiled from `state`
// when it is first needed.
// clang-format off
#define ESOKIT_SHTRIPED_OPERATIONS(X)                                                                                  \
    X(Move)           /* result = left. */                                                                             \
    X(Add)            /* result = left + right. Widens if that is not small. */                                        \
    X(Subtract)       /* result = left - right. */                                                                     \
    X(Multiply)       /* result = left * right. Widens if that is not small. */                                        \
    X(Divide)         /* result = left / right, which is positive. */                                                  \
    X(Remainder)      /* result = left % right, which is positive. */                                                  \
    X(Calculate)      /* The one of those five that is `number`, for any integers. Leaves if one is huge. */           \
    X(Compare)        /* result = 0, 1 or 2, as any integer left is less than, equal to or more than right. */         \
    X(Decrement)      /* Branches if left is zero. Else result = left - 1. */                                          \
    X(IfLess)         /* Branches if left < right. */                                                                  \
    X(IfEqual)        /* Branches if left = right. */                                                                  \
    X(Unpack)         /* Branches unless left is a closure of `function`. Else result = its scope. */                  \
    X(RequireInteger) /* Widens unless left is a small integer. */                                                     \
    X(RefuseClosure)  /* Leaves unless left is an integer. */                                                          \
    X(Load)           /* result = cell `number` of scope left. Leaves if that is undeclared. */                        \
    X(LoadInteger)    /* The same, but widens unless it is a small integer. */                                         \
    X(Store)          /* Cell `number` of scope left = right. Leaves if the cell is undeclared. */                     \
    X(Declare)        /* The same, but leaves unless the cell is undeclared. */                                        \
    X(Parent)         /* result = the parent of scope left. */                                                         \
    X(NewScope)       /* result = a scope of `function` inside scope left. Leaves if garbage must be collected. */     \
    X(NewClosure)     /* result = the closure of `function` over scope left. */                                        \
    X(Print)          /* Prints left as the Builtin `number` does. */                                                  \
    X(Poll)           /* Counts an iteration. Leaves if the turn is over. */                                           \
    X(Call)           /* Counts one too, and pushes `branch`, a Resume, above the first `number` registers. */         \
    X(Return)         /* Gives left to the latest Resume, or else to the interpreter. */                               \
    X(Resume)         /* Where a call goes on. Its `state` is the waiting caller's. Run as part of the Return. */      \
    X(Stub)           /* Code that has never run. It is compiled from `state` when it is reached. */                   \
    X(Jump)           /* What a stub becomes. */                                                                       \
    X(Leave)          /* Leaves. */
// clang-format on

namespace esokit::shtriped {

struct Operation {
    enum class Kind : std::uint8_t {
#define ESOKIT_SHTRIPED_ENUMERATOR(name) name,
        ESOKIT_SHTRIPED_OPERATIONS(ESOKIT_SHTRIPED_ENUMERATOR)
#undef ESOKIT_SHTRIPED_ENUMERATOR
    };

    Kind kind;
    std::uint8_t depth = 0; // Of a Call and its Resume: the caller's frames.
    std::uint32_t number = 0;
    Operation* next = nullptr;
    Word* result = nullptr;
    const Word* left = nullptr;
    const Word* right = nullptr;
    Operation* branch = nullptr;
    const AbstractState* state = nullptr;
    union {
        const Function* function = nullptr;
        Operation** link; // Of a Stub: what points to it.
    };
};

// Of the five arithmetic operations.
inline Integer result_of(Operation::Kind kind, const Integer& left, const Integer& right) {
    switch (kind) {
    case Operation::Kind::Add: return left + right;
    case Operation::Kind::Subtract: return left - right;
    case Operation::Kind::Multiply: return left * right;
    case Operation::Kind::Divide: return Integer::divide(left, right).first;
    default: return Integer::divide(left, right).second;
    }
}

inline Word word_of(Scope* scope) {
    return scope == nullptr ? 0 : reinterpret_cast<Word>(&scope->cell(0));
}
inline Scope* as_scope(Word word) {
    return word == 0 ? nullptr : Scope::around(reinterpret_cast<Word*>(word));
}

} // namespace esokit::shtriped
