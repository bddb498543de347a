#pragma once

#include "sts/runtime/operators.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <cstdint>

namespace esokit::sts {

struct Action;
struct Symbol;

// X(name, operands). The letters tell the disassembler what is in use: `a` and `b` are symbols, `k` a constant,
// `x` an action, `n` a count, `o` an operator, `j` a jump, `!` the flag.
//
// Plain instructions work on a stack of slots, and are the whole language. With the flag, most give a cell.
// clang-format off
#define ESOKIT_STS_PLAIN_INSTRUCTIONS(X) \
    X(Step, "")              /* An action is about to run. Only in a run that counts or watches steps. */ \
    X(PushConstant, "k")     /* Pushes a literal's value. */ \
    X(PushContents, "a")     /* Pushes a variable's value. */ \
    X(PushCell, "a")         /* Pushes a variable's cell. */ \
    X(Pop, "")               /* Drops a slot. */ \
    X(Read, "")              /* Replaces the top slot with its contents. */ \
    X(BindRest, "")          /* Makes `$...` if this call has had no need of it yet. */ \
    X(Local, "a!")           /* Pops a value into a new cell in this scope. */ \
    X(Global, "a!")          /* The same, in the global scope. */ \
    X(BindNamed, "n!")       /* `local`, or with the flag `global`, of a computed name or without a value. */ \
    X(Set, "")               /* Pops a value and a cell, and overwrites the cell. */ \
    X(Get, "!")              /* Pops an index and a value, and pushes the element. */ \
    X(Adjust, "x")           /* `++` or `--` on the top cell, which it replaces with the number. */ \
    X(RequireNumber, "x")    /* Reads the top slot, which must be a number. */ \
    X(Calculate, "x")        /* Pops a slot that must be a number, and combines it with the number below. */ \
    X(Math, "")              /* Applies a function to the number on top. */ \
    X(Compare, "o")          /* Pops two slots, and pushes 1 or 0. */ \
    X(Jump, "j")             /* Jumps. Every jump taken polls the meter. */ \
    X(JumpIf, "j!")          /* Pops a slot, and jumps if its truth equals the flag. */ \
    X(Remember, "")          /* Makes the top cell the previous value. */ \
    X(Forget, "")            /* Sets the previous value to 0. */ \
    X(PushPrevious, "")      /* An empty block. */ \
    X(JumpIfPrevious, "j")   /* Jumps if the previous value is a number other than 0. */ \
    X(Guard, "nj")           /* Until Unguard, a missing variable cuts the last n arguments and jumps. */ \
    X(Unguard, "")           /* Ends the newest guard. */ \
    X(RunAction, "xn!")      /* Runs a native action on n slots. With the flag, a guard may have cut some. */ \
    X(Call, "an")            /* Calls the function, embedder's action or shell command of that name. */ \
    X(CallValue, "n")        /* Calls the function below n slots. */ \
    X(OpenCall, "a")         /* `arguments-see-callee`: opens the scope of a name's function, or the top one's. */ \
    X(BindArgument, "n")     /* Binds argument n in that scope. */ \
    X(FinishCall, "an")      /* Enters the function. */ \
    X(Return, "")            /* Closes a call's scope, and leaves the top slot as its result. */ \
    X(MakeFunction, "nj")    /* Pops a name and n - 1 parameters, and pushes the function whose code is at j. */ \
    X(LibraryNative, "")     /* Pops a name, and binds it to the library's native function. */ \
    X(Import, "")            /* Pops a path, and runs that file in this scope. */ \
    X(Eval, "")              /* Pops a text, and runs it in this scope. */ \
    X(RunComputed, "")       /* Pops an action's name, and runs this expression as compiled for that name. */ \
    X(Leave, "")             /* Ends code that those three or the embedder started. */ \
    X(Fail, "k")             /* Raises an error. */ \
    X(Halt, "")              /* Returns to C++. */

// Fast instructions come from the optimizer. They keep a number in an accumulator, and name variables and literals
// directly. A run of them changes nothing until its last, so when one meets anything unusual it jumps to the run's
// fallback: plain code for the same expression. Other types read as NaN, which arithmetic carries to that last test.
#define ESOKIT_STS_FAST_INSTRUCTIONS(X) \
    X(Load, "a")             /* acc = a */ \
    X(Spill, "a!")           /* a = acc, for a scratch symbol. With the flag, it must be a number. */ \
    X(Sum, "ab")             /* acc = a + b */ \
    X(Difference, "ab")      /* acc = a - b */ \
    X(Product, "ab")         /* acc = a * b */ \
    X(Quotient, "ab")        /* acc = a / b */ \
    X(Add, "a")              /* acc = acc + a */ \
    X(Subtract, "a")         /* acc = acc - a */ \
    X(Multiply, "a")         /* acc = acc * a */ \
    X(Divide, "a")           /* acc = acc / a */ \
    X(SubtractFrom, "a")     /* acc = a - acc */ \
    X(DivideInto, "a")       /* acc = a / acc */ \
    X(AddProduct, "ab")      /* acc = acc + a * b */ \
    X(SubtractProduct, "ab") /* acc = acc - a * b */ \
    X(Modulo, "a")           /* acc = acc % a */ \
    X(Apply, "oa!")          /* acc = acc o a; with the flag, a o acc */ \
    X(ApplyMath, "")         /* acc = f(acc) */ \
    X(LoadElement, "a")      /* acc = a[acc], of any type, borrowed */ \
    X(LoadSize, "a")         /* acc = the length of a */ \
    X(LoadByte, "a")         /* acc = the byte of a at acc */ \
    X(PushNumber, "")        /* Pushes acc. */ \
    X(PushElement, "a")      /* Pushes the contents of a[acc]. */ \
    X(SetNumber, "a")        /* set $a acc */ \
    X(SetCopy, "ab")         /* set $a $b */ \
    X(SetElement, "ab")      /* set (get $a acc) $b */ \
    X(AppendNumber, "ab")    /* insert $a $b acc, at the end */ \
    X(LocalNumber, "a")      /* local a acc */ \
    X(LocalCopy, "ab")       /* local a $b */ \
    X(Increase, "ab")        /* a = a + b */ \
    X(IfEqual, "aj")         /* These six jump if acc has that relation to a. */ \
    X(IfNotEqual, "aj") \
    X(IfLess, "aj") \
    X(IfGreaterEqual, "aj") \
    X(IfGreater, "aj") \
    X(IfLessEqual, "aj") \
    X(IfPairEqual, "abj")    /* These six jump if a has that relation to b. */ \
    X(IfPairNotEqual, "abj") \
    X(IfPairLess, "abj") \
    X(IfPairGreaterEqual, "abj") \
    X(IfPairGreater, "abj") \
    X(IfPairLessEqual, "abj")

// A joined instruction stands in for the first of two and does the work of both. The second stays where it is: it
// supplies its operands, and jumps may land on it.
#define ESOKIT_STS_JOINED_INSTRUCTIONS(X) \
    X(ReturnVariable, "a")     /* PushCell, Return */ \
    X(PassNumber, "")          /* PushNumber, Call with one argument */ \
    X(PassDifference, "ab")    /* Difference, PassNumber */ \
    X(AddAndSet, "x")          /* Calculate with `+`, Set */ \
    X(SumAndSet, "ab")         /* Sum, SetNumber */ \
    X(LoadAndSetElement, "a")  /* Load, SetElement */ \
    X(LoadAndAppend, "a")      /* Load, AppendNumber */ \
    X(LoadAndPushElement, "a") /* Load, PushElement */ \
    X(IncreaseAndTest, "ab")   /* Increase, IfPairLess: how most loops end */
// clang-format on

#define ESOKIT_STS_INSTRUCTIONS(X)                                                                                     \
    ESOKIT_STS_PLAIN_INSTRUCTIONS(X) ESOKIT_STS_FAST_INSTRUCTIONS(X) ESOKIT_STS_JOINED_INSTRUCTIONS(X)

enum class Op : std::uint8_t {
#define ESOKIT_STS_ENUMERATOR(name, operands) name,
    ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_ENUMERATOR)
#undef ESOKIT_STS_ENUMERATOR
};

union Operand {
    Operand() : count(0) {}
    Operand(Symbol* value) : symbol(value) {}
    Operand(const Action* value) : action(value) {}
    Operand(MathFunction value) : math(value) {}
    Operand(std::size_t value) : count(value) {}

    Symbol* symbol;
    const Action* action;
    MathFunction math;
    std::size_t count;
    std::uint64_t bits; // Of a Value that the unit keeps alive.
};

struct Instruction {
    Op op = Op::Halt;
    Operator operation = Operator::Add;
    bool flag = false;
    NodeId node = 0; // Where an error in it is reported.
    // In bytes from this instruction. While compiling, labels.
    std::int32_t jump = 0;
    std::int32_t fallback = 0;
    Operand a = {};
    Operand b = {}; // Also the count.

    const Instruction* moved(std::int32_t bytes) const {
        return reinterpret_cast<const Instruction*>(reinterpret_cast<const char*>(this) + bytes);
    }
};

} // namespace esokit::sts
