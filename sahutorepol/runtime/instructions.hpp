#pragma once

#include "sahutorepol/runtime/values.hpp"
#include "sahutorepol/syntax/name.hpp"

namespace esokit::sahutorepol {

// Each opcode, its operands, and what it does. The operands are:
//   =        the register a, written last and only if nothing fails     a b c d  registers, read
//   w k      a word of register a's type; a small integer's word        +        a small step, in b
//   g h      the variable b of a file; the word b of the closure        j        a jump by c instructions
//   n t x    a name; the type letter in b; a message                    p        a primitive and its operands
//   f s m    a function; a call site; a member site                     T l      a type; a library site
// clang-format off
#define ESOKIT_SAHUTOREPOL_OPCODES(X)                                                                                  \
    X(Step, "")               /* Counts a step and shows it to the observer. */                                        \
    X(Fail, "x")              /* Ends the run with an error that the compiler foresaw. */                              \
    X(Require, "ax")          /* Fails if a is undeclared. */                                                          \
    X(CheckDeclared, "an")    /* The same, for a variable. */                                                          \
    X(Load, "=w")             /* Loads a constant. */                                                                  \
    X(Move, "=b")             /* Copies a register. */                                                                 \
    X(LoadGlobal, "=g")       /* Reads a variable of the file from inside a function. */                               \
    X(StoreGlobal, "ga")      /* Writes one. */                                                                        \
    X(MakeCell, "=b")         /* Makes a cell that holds b, whose type letter is c. */                                 \
    X(LoadCell, "=b")         /* Reads the cell in b. */                                                               \
    X(StoreCell, "ba")        /* Writes it. */                                                                         \
    X(LoadHeld, "=h")         /* Reads a word that the running closure holds. */                                       \
    X(LoadCaptured, "=h")     /* Reads a cell that it holds. */                                                        \
    X(StoreCaptured, "ha")    /* Writes one. */                                                                        \
    X(LoadCallee, "=")        /* Loads the running closure itself. */                                                  \
    X(Add, "=bc")             /* Adds integers. */                                                                     \
    X(AddSmall, "=bk")        /* Adds a constant. */                                                                   \
    X(AddThree, "=bcd")       /* Adds three integers. */                                                               \
    X(AddNumbers, "=bc")      /* Adds numbers. */                                                                      \
    X(Xor, "=bc")             /* Joins booleans. */                                                                    \
    X(Truth, "=b")            /* Converts an integer to a boolean. */                                                  \
    X(Apply, "=p")            /* Runs a primitive on b, c and d. */                                                    \
    X(Jump, "j")              /* Jumps forward. */                                                                     \
    X(JumpIfEqual, "awj")     /* Jumps forward if a is this word. */                                                   \
    X(JumpUnlessEqual, "awj") /* Jumps forward if it is not. */                                                        \
    X(JumpUnlessPair, "aj")   /* Jumps forward unless the closure in a has two parameters. */                          \
    X(Loop, "awj")            /* Jumps back, polling the meter, unless a is this word. */                              \
    X(CountAndLoop, "a+wj")   /* Adds a step to a, then does the same. */                                              \
    X(MakeClosure, "=f")      /* Makes a closure of the cells that the function captures. */                           \
    X(Bind, "=fb")            /* Makes a closure that holds b. */                                                      \
    X(Call, "=bs")            /* Calls b, through an adapter if the arguments are not just what it takes. */           \
    X(Return, "a")            /* Gives a to the instruction that is waiting. */                                        \
    X(End, "")                /* Ends the top level of a file. */                                                      \
    X(DefineType, "T")        /* Binds a type to its letter in this file. */                                           \
    X(NewObject, "=t")        /* Makes an object. Its constructor has yet to run. */                                   \
    X(GetMember, "=bm")       /* Reads a member of b, and builds it if this is its first use. */                       \
    X(FindMember, "=bm")      /* The same, but gives `undeclared` if b has no such member. */                          \
    X(SetMember, "bma")       /* Writes one. */                                                                        \
    X(RunLibrary, "l")        /* Finds a library, and runs it unless it has run. */                                    \
    X(Take, "=l")             /* Reads a variable of that library. */                                                  \
    X(TakeType, "l")          /* Binds one of its types in this file. */
// clang-format on

enum class Op : std::uint8_t {
#define ESOKIT_ENUMERATOR(name, operands) name,
    ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_ENUMERATOR)
#undef ESOKIT_ENUMERATOR
};

std::string_view name_of(Op op);
std::string_view operands_of(Op op);

struct CallSite;
struct LibrarySite;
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
        Function* function;
        const Type* type;
        const CallSite* call;
        MemberSite* member;
        LibrarySite* library;
    };

    Op op;
    std::uint8_t primitive = 0;
    bool starts_statement = false; // No temporary is in use before it.
    std::uint32_t a = 0;
    std::uint32_t b = 0;
    std::uint32_t c = 0;
    Extra extra = {0};

    std::int32_t jump() const { return static_cast<std::int32_t>(c); }
    void set_jump(std::size_t from, std::size_t to) { c = static_cast<std::uint32_t>(to - from); }
    Word step() const { return static_cast<std::int32_t>(b); }
};

} // namespace esokit::sahutorepol
