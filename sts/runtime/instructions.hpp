#pragma once

#include "sts/runtime/operators.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <cstdint>

namespace esokit::sts {

struct Action;
struct ComputedCode;
struct FieldCache;
struct Instruction;
struct Routine;
struct Symbol;

// X(name, operands). The letters tell the disassembler what is in use: `a` and `b` are symbols, `k` a constant,
// `f` and `g` fields in their places, `x` an action, `n` a count, `o` an operator, `j` a jump, `!` the flag.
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
    X(Remember, "!")         /* Makes the top slot the previous value; with the flag, as one cell. */ \
    X(Forget, "")            /* Sets the previous value to 0. */ \
    X(PushPrevious, "")      /* An empty block. */ \
    X(JumpIfPrevious, "j")   /* Jumps if the previous value is a number other than 0. */ \
    X(Guard, "nj")           /* Until Unguard, a missing variable cuts the last n arguments and jumps. */ \
    X(Unguard, "")           /* Ends the newest guard. */ \
    X(RunAction, "xn!")      /* Runs a native action on n slots. With the flag, a guard may have cut some. */ \
    X(Insert, "")            /* `insert`, without its result. */ \
    X(Remove, "")            /* `remove`, without its result. */ \
    X(Replace, "")           /* `replace`, without its result. */ \
    X(Call, "an")            /* Calls the function, embedder's action or shell command of that name. */ \
                             /* The flag is Runtime::has_literal_keys. */ \
    X(CallValue, "n")        /* Calls the function below n slots. */ \
    X(OpenCall, "a")         /* `arguments-see-callee`: opens the scope of a name's function, or the top one's. */ \
    X(BindArgument, "n")     /* Binds argument n in that scope. */ \
    X(FinishCall, "an")      /* Enters the function. */ \
    X(Return, "")            /* Closes a call's scope, and leaves the top slot as its result. */ \
    X(MakeFunction, "nj")    /* Pops a name and n - 1 parameters, and pushes the function whose code is at j. */ \
                             /* With the flag, the parameters are plain words. */ \
    X(CompileFunction, "")   /* Stands for a function's code, which is compiled when it is first called. */ \
    X(CompileLoop, "")       /* The same for a loop. */ \
    X(Resume, "")            /* Goes back from that loop's code. */ \
    X(LibraryNative, "")     /* Pops a name, and binds it to the library's native function. */ \
    X(Import, "")            /* Pops a path, and runs that file in this scope. */ \
    X(Eval, "")              /* Pops a text, and runs it in this scope. */ \
    X(RunComputed, "")       /* Pops an action's name, and runs this expression as compiled for that name. */ \
    X(Leave, "")             /* Ends code that those three or the embedder started. */ \
    X(Fail, "k")             /* Raises an error. */ \
    X(Halt, "")              /* Returns to C++. */

// Fast instructions come from the optimizer. They name variables and literals directly, and keep a value of any type in
// an accumulator, which borrows it. A run of them changes nothing for good until its last, so when one meets anything unusual it
// jumps to the run's fallback: plain code for the same expression. To arithmetic, other types are NaN, which it carries
// to the next instruction that needs a proper value.
#define ESOKIT_STS_FAST_INSTRUCTIONS(X) \
    X(Load, "a")             /* acc = a */ \
    X(Commit, "")            /* Makes the run's provisional changes final. */ \
    X(ExpectNative, "a")     /* a must be a certain native function, whose work the run does itself. */ \
    X(ExpectFunction, "a")   /* The same for a function of the script. */ \
    X(ExpectRoutine, "")     /* The run has a routine. The flag is set once that has fallen back, and then so does this. */ \
    X(EnterRoutine, "j")     /* Saves a routine's scratch symbols, gives it what was passed, and jumps. */ \
    ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(X)

// The fast instructions that read the accumulator.
#define ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(X) \
    X(Add, "a")              /* These eleven are acc = acc o a, in the order of Operator. */ \
    X(Subtract, "a") \
    X(Multiply, "a") \
    X(Divide, "a") \
    X(Modulo, "a") \
    X(Power, "a") \
    X(ShiftLeft, "a!")       /* With the flag, these five hand their result to the next as an integer. */ \
    X(ShiftRight, "a!") \
    X(BitAnd, "a!") \
    X(BitXor, "a!") \
    X(BitOr, "a!") \
    X(SubtractFrom, "a")     /* acc = a - acc */ \
    X(DivideInto, "a")       /* acc = a / acc */ \
    X(AddProduct, "ab")      /* acc = acc + a * b */ \
    X(SubtractProduct, "ab") /* acc = acc - a * b */ \
    X(ApplyMath, "")         /* acc = f(acc) */ \
    X(RoundDown, "")         /* acc = floor acc, which is how a script divides whole numbers. */ \
    X(Relate, "oa")          /* acc = 1 if it has that relation to a, else 0 */ \
    X(CheckNumber, "")       /* acc must be a number. */ \
    X(Copy, "")              /* acc = copy acc, for any type but an array */ \
    X(Size, "")              /* acc = sizeof acc */ \
    X(TypeOf, "")            /* acc = typeof acc */ \
    X(ByteString, "")        /* acc = asc acc */ \
    X(ByteAt, "a")           /* acc = char acc a */ \
    X(ElementAt, "a")        /* acc = get acc a */ \
    X(ElementOf, "a")        /* acc = get a acc */ \
    X(GetEntry, "a!")        /* acc = hashmap-get acc a. With the flag, a missing key may set the library's error. */ \
    X(HasEntry, "a")         /* acc = hashmap-exists acc a */ \
    X(GetField, "f!")        /* acc = hashmap-get acc f, likewise */ \
    X(Spill, "a")            /* a = acc, for a scratch symbol */ \
    X(Alias, "ab")           /* Makes the cell of get acc a that of the nameless symbol b, which borrows it. */ \
    X(Change, "a")           /* set $a acc, provisionally: the fallback first undoes it. */ \
    X(PassToRoutine, "")     /* acc is the next argument. */ \
    X(LeaveRoutine, "")      /* Restores what EnterRoutine saved, and goes on after it, keeping acc. */ \
    X(Skip, "j")             /* Jumps forwards, keeping acc. */ \
    X(IfEqual, "aj")         /* These six jump if acc has that relation to a, in the order of Operator. */ \
    X(IfNotEqual, "aj") \
    X(IfLess, "aj") \
    X(IfGreaterEqual, "aj") \
    X(IfGreater, "aj") \
    X(IfLessEqual, "aj") \
    X(IfSame, "kj!")         /* Jumps if the flag says whether acc is this value, which has no equal but itself. */ \
    X(IfTruth, "j!")         /* Jumps if the truth of acc equals the flag. */ \
    X(Push, "")              /* Pushes acc. */ \
    X(PushElement, "a")      /* Pushes the cell of get acc a. */ \
    X(Assign, "a")           /* set $a acc */ \
    X(Bind, "a")             /* local a acc */ \
    X(Increase, "a")         /* set $a (+ $a acc) */ \
    X(SetElement, "ab")      /* set (get a b) acc */ \
    X(ChangeElement, "oab")  /* set (get a b) (o (get a b) acc) */ \
    X(Append, "ab")          /* insert $a b acc, at the end */ \
    X(SetEntry, "ab")        /* hashmap-set a b acc, for a key that is there */ \
    X(ChangeEntry, "oab")    /* hashmap-set a b (o (hashmap-get a b) acc) */ \
    X(SetField, "ag")        /* hashmap-set a g acc, for a key that is there */

// A joined instruction stands in for the first of two and does the work of both. The second stays where it is: it
// supplies its operands, and jumps may land on it. Load joins each accumulator instruction X, as LoadThenX. These are
// the others.
#define ESOKIT_STS_JOINED_INSTRUCTIONS(X) \
    X(PushThenCall, "")      /* Of one argument. */ \
    X(PushThenReturn, "") \
    X(ConstantThenReturn, "k") \
    X(CellThenReturn, "a") \
    X(CalculateThenSet, "x") \
    X(IncreaseThenIfEqual, "a") /* These six join LoadThenIncrease to the test after it: how most loops end. */ \
    X(IncreaseThenIfNotEqual, "a") \
    X(IncreaseThenIfLess, "a") \
    X(IncreaseThenIfGreaterEqual, "a") \
    X(IncreaseThenIfGreater, "a") \
    X(IncreaseThenIfLessEqual, "a")
// clang-format on

#define ESOKIT_STS_INSTRUCTIONS(X)                                                                                     \
    ESOKIT_STS_PLAIN_INSTRUCTIONS(X) ESOKIT_STS_JOINED_INSTRUCTIONS(X) ESOKIT_STS_FAST_INSTRUCTIONS(X)

enum class Op : std::uint8_t {
#define ESOKIT_STS_ENUMERATOR(name, operands) name,
#define ESOKIT_STS_LOADING_ENUMERATOR(name, operands) LoadThen##name,
    ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_ENUMERATOR) ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(ESOKIT_STS_LOADING_ENUMERATOR)
#undef ESOKIT_STS_ENUMERATOR
#undef ESOKIT_STS_LOADING_ENUMERATOR
};

// The instruction that many places after the first of a family.
template <class Enumeration>
constexpr Op member_of(Op family, Enumeration first, Enumeration member) {
    return static_cast<Op>(static_cast<int>(family) + static_cast<int>(member) - static_cast<int>(first));
}

union Operand {
    Operand() : count(0) {}
    Operand(Symbol* value) : symbol(value) {}
    Operand(const Action* value) : action(value) {}
    Operand(ComputedCode* value) : computed(value) {}
    Operand(FieldCache* value) : field(value) {}
    Operand(const Routine* value) : routine(value) {}
    Operand(const Instruction* value) : code(value) {}
    Operand(MathFunction value) : math(value) {}
    Operand(std::size_t value) : count(value) {}

    Symbol* symbol;
    const Action* action;
    ComputedCode* computed;
    FieldCache* field;
    const Routine* routine;
    const Instruction* code;
    const char* identity;
    MathFunction math;
    std::size_t count;
    std::uint64_t bits; // Of a Value that the unit keeps alive.
};

// How deeply the optimizer may inline calls within calls.
constexpr std::size_t deepest_inlining = 4;
// How many terms a run may be made from. This bounds the recursion over them, and the time that an attempt can waste.
constexpr std::size_t most_terms = 400;
// How many Change instructions a run may have.
constexpr std::size_t most_changes = 16;

struct Instruction {
    const void* handler = nullptr; // The evaluator's code for `op`.
    Op op = Op::Halt;
    Operator operation = Operator::Add;
    bool flag = false;
    bool reads_number = false; // The accumulator comes from arithmetic, so a NaN in it is no value.
    NodeId node = 0;           // Where an error in it is reported.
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
