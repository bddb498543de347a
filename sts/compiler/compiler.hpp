#pragma once

#include "sts/quirks.hpp"
#include "sts/runtime/program.hpp"

#include <memory>

namespace esokit::sts {

// The machine that code is compiled for.
struct Target {
    Store& store;
    Symbols& symbols;
    Quirks quirks;
    bool optimize;
    bool emit_steps;
};

// What a script's code gives.
enum class Ending {
    LastValue,
    One,            // As `import` does.
    RememberedValue // The last value, which also stays the previous one: a REPL's next entry may be an `else`.
};

std::shared_ptr<Unit> compile(const Target& target, const std::shared_ptr<const Script>& script, Ending ending);

// The body of a `function` expression alone.
std::shared_ptr<Unit> compile_function(const Target& target, const std::shared_ptr<const Script>& script,
                                       NodeId definition);

// One expression whose action is a variable, for the name that it turned out to hold.
std::shared_ptr<Unit> compile_as(const Target& target, const std::shared_ptr<const Script>& script, NodeId expression,
                                 Symbol& action);

} // namespace esokit::sts
