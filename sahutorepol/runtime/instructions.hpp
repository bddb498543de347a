#pragma once

#include "sahutorepol/runtime/values.hpp"
#include "sahutorepol/syntax/name.hpp"

#include <vector>

namespace esokit::sahutorepol {

// Each opcode, its operands, and what it does. The operands are:
//   =        the register a, written last and only if nothing fails     a b c d  registers, read
//   w k      a word of register a's type; a small integer's word        +        a small step, in b
//   g #      the variable b of a file; an index, in c                   j        a jump by c instructions
//   n t x    a name; a type's letter, in c; a message                   p        a built-in and its operands
//   s m      a call site with its registers; a member site              T l o    a type; a library site; a loop site
// clang-format off
#define ESOKIT_SAHUTOREPOL_OPCODES(X)                                                                                  \
    X(Step, "")               /* Counts a step and shows it to the observer. */                                        \
    X(Fail, "x")              /* Ends the run with an error that the compiler foresaw. */                              \
    X(Require, "ax")          /* Fails if a is undeclared. */                                                          \
    X(CheckDeclared, "an")    /* The same, for a variable. */                                                          \
    X(CheckGlobal, "g")       /* The same, for a variable of the file from inside a function. */                       \
    X(Load, "=w")             /* Loads a constant. */                                                                  \
    X(Move, "=b")             /* Copies a register. */                                                                 \
    X(LoadGlobal, "=g")       /* Reads a variable of the file from inside a function. */                               \
    X(StoreGlobal, "ga")      /* Writes one. */                                                                        \
    X(MakeCell, "=bt")        /* Makes a cell that holds b. */                                                         \
    X(LoadCell, "=b")         /* Reads the cell in b. */                                                               \
    X(StoreCell, "ba")        /* Writes it. */                                                                         \
    X(MakeClosure, "=s")      /* Makes a closure that holds these registers. */                                        \
    X(LoadHeld, "=b#")        /* Reads a word that the closure in b holds. */                                          \
    X(Apply, "=p")            /* Runs a built-in on b, c and d. */                                                     \
    X(Jump, "j")              /* Jumps forward. */                                                                     \
    X(JumpIfEqual, "awj")     /* Jumps forward if a is this word. */                                                   \
    X(JumpUnlessEqual, "awj") /* Jumps forward if it is not. */                                                        \
    X(JumpUnlessPair, "aj")   /* Jumps forward unless the closure in a has two parameters. */                          \
    X(Loop, "awj")            /* Jumps back, polling the meter, unless a is this word. */                              \
    X(Call, "=sb")            /* Calls b, through an adapter if the arguments are not just what it takes. */           \
    X(Return, "a")            /* Gives a to the instruction that is waiting. */                                        \
    X(End, "")                /* Ends the top level of a file. */                                                      \
    X(DefineType, "T")        /* Binds a type to its letter in this file. */                                           \
    X(NewObject, "=t")        /* Makes an object. Its constructor has yet to run. */                                   \
    X(GetMember, "=bm")       /* Reads a member of b, and builds it if this is its first use. */                       \
    X(FindMember, "=bm")      /* The same, but gives `undeclared` if b has no such member. */                          \
    X(SetMember, "bam")       /* Writes one. */                                                                        \
    X(RunLibrary, "l")        /* Finds a library, and runs it unless it has run. */                                    \
    X(Take, "=l")             /* Reads a variable of that library. */                                                  \
    X(TakeType, "l")          /* Binds one of its types in this file. */                                               \
    X(EnterLoop, "o")         /* Starts a round of a top level's loop, in optimized code once the loop is hot. */      \
    /* The rest are for optimized code and workers. */                                                                 \
    X(LeaveLoop, "o")         /* Goes back to the top level's plain code. */                                           \
    X(Repeat, "j")            /* Jumps back, polling the meter. */                                                     \
    X(CallWorker, "=s")       /* Calls a known function, with no closure. */                                           \
    X(OpenClosure, "=b")      /* Gives the value inside a worker's result, and sets the shape. */                      \
    X(SetShape, "#")          /* Says which of a worker's shapes its result had. */                                    \
    X(GetShape, "=")          /* Reads that, as an integer. */                                                         \
    X(OpenCell, "=b")         /* Reads a cell that nothing else can reach. */                                          \
    X(LoadMember, "=b#")      /* Reads a member of an object whose type is known. */                                   \
    X(StoreMember, "ba#")     /* Writes one. */                                                                        \
    X(AddSmall, "=bk")        /* Adds a constant to an integer. */                                                     \
    X(AddThree, "=bcd")       /* Adds three integers. */                                                               \
    X(Subtract, "=bc")        /* Subtracts integers. */                                                                \
    X(CountAndLoop, "a+wj")   /* Adds a step to a, then loops unless it is this word. */                               \
    X(JumpIfGreater, "abj")   /* Jumps forward if the number a is greater than b. */                                   \
    X(JumpUnlessGreater, "abj")

// An Apply of one of these built-ins can have an opcode of its own. It handles the usual case in place
// (library/quick_forms.hpp), and is an Apply otherwise.
#define ESOKIT_SAHUTOREPOL_QUICK_FORMS(X)                                                                              \
    X(Add, add_integers)             X(Negate, negate_integer)       X(IntegerTruth, integer_truth)                    \
    X(ToNumber, integer_to_number)   X(Round, number_to_integer)     X(NumberTruth, number_truth)                      \
    X(AddNumbers, add_numbers)       X(NegateNumber, negate_number)  X(Greater, is_greater)                            \
    X(Multiply, multiply)            X(Divide, divide)               X(Remainder, remainder_of)                        \
    X(Xor, join_booleans)            X(Character, character_at)      X(TextToInteger, text_to_integer)                 \
    X(TextTruth, text_truth)         X(QueueTruth, queue_truth)      X(Push, add_element)                              \
    X(Pop, take_element)
// clang-format on

enum class Op : std::uint8_t {
#define ESOKIT_ENUMERATOR(name, detail) name,
    ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_ENUMERATOR) ESOKIT_SAHUTOREPOL_QUICK_FORMS(ESOKIT_ENUMERATOR)
#undef ESOKIT_ENUMERATOR
};

std::string_view name_of(Op op);
std::string_view operands_of(Op op);

inline bool writes_register(Op op) {
    return operands_of(op).starts_with('=');
}
inline bool is_jump(Op op) {
    return operands_of(op).ends_with('j');
}
// Whether a program's own code may run before the instruction is done, and read or change any global.
constexpr bool may_run_code(Op op) {
    return op == Op::Call || op == Op::CallWorker || op == Op::GetMember || op == Op::FindMember ||
           op == Op::RunLibrary;
}

struct CallSite;
struct LibrarySite;
struct LoopSite;
struct MemberSite;
struct Module;

struct Instruction {
    // The widest operand. The opcode says which it is.
    union Extra {
        Word word;
        std::uint32_t d;
        Name name;
        const String* message;
        Module* module;
        const Type* type;
        const CallSite* call;
        MemberSite* member;
        LibrarySite* library;
        LoopSite* loop;
    };

    Op op;
    std::uint8_t builtin = 0;
    bool starts_statement = false;  // In plain code: no temporary is in use before it.
    std::uint8_t inlined_depth = 0; // In optimized code: how many calls that have no frame it stands in.
    std::uint32_t a = 0;
    std::uint32_t b = 0;
    std::uint32_t c = 0;
    Extra extra = {0};

    std::int32_t jump() const { return static_cast<std::int32_t>(c); }
    void set_jump(std::size_t from, std::size_t to) { c = static_cast<std::uint32_t>(to - from); }
    Word step() const { return static_cast<std::int32_t>(b); }
    void set_builtin(std::uint8_t index, std::span<const std::uint32_t> registers);
    // The registers that it reads, in the order of `operands_of`.
    std::vector<std::uint32_t> inputs() const;
};

} // namespace esokit::sahutorepol
