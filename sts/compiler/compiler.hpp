#pragma once

#include "sts/quirks.hpp"
#include "sts/runtime/program.hpp"

#include <memory>

// From a tree to instructions. Facts studies the tree, and CodeGenerator walks it and makes plain instructions. Where
// code can run more than once, it first offers each expression to the Optimizer, which has the TermBuilder turn it into
// a Term, and makes a run of fast instructions from that. The Assembler collects what both make.
//
// For a running machine, a function or an outermost loop is compiled when it is first reached. By then its names are
// bound, which tells the optimizer what its calls will probably run.
namespace esokit::sts {

// The machine that code is compiled for.
struct Target {
    Store& store;
    Symbols& symbols;
    Quirks quirks;
    bool optimize;
    bool emit_steps;
    // The evaluator's code for each Op. Null for a listing, which must have all the code at once.
    const void* const* handlers = nullptr;

    bool is_running() const { return handlers != nullptr; }
};

// What a script's code gives.
enum class Ending {
    LastValue,
    One,            // As `import` does.
    RememberedValue // The last value, which also stays the previous one: a REPL's next entry may be an `else`.
};

std::shared_ptr<Unit> compile(const Target& target, const std::shared_ptr<const Script>& script, Ending ending);

// Adds to the unit the code for one of its CompileFunction or CompileLoop instructions, and gives its start.
const Instruction* compile_part(const Target& target, Unit& unit, const Instruction& stub);

// The body of a `function` expression alone.
std::shared_ptr<Unit> compile_function(const Target& target, const std::shared_ptr<const Script>& script,
                                       NodeId definition);

// One expression whose action is a variable, for the name that it turned out to hold.
std::shared_ptr<Unit> compile_as(const Target& target, const std::shared_ptr<const Script>& script, NodeId expression,
                                 Symbol& action);

} // namespace esokit::sts
