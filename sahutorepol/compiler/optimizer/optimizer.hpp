#pragma once

// Turns code that has proved hot into code that fishes without closures.
//
// In plain code, `f__r$f__ml(a | b) do f__r(m__x) do` makes three calls and a closure, because any name may hold any
// function. By the time that code is hot, most names have their last value. So the optimizer works during the run, on
// one function or one loop of a top level, and uses only what can never change again (`facts`). Nothing is guessed, so
// nothing has to be checked or undone. It knows no library and no idiom; these steps are enough:
//
//   draft        copies the plain code into a form that is easy to change.
//   specializer  runs it on symbolic values: it inlines each call whose function it knows, reads a closure that it saw
//                being made without looking inside, and folds constants and branches. Where paths with different known
//                closures meet, a small integer stands for the choice. `symbolic_writer` keeps its books.
//   simplify     removes what nothing reads, those closures above all, and turns each cell that no closure holds any
//                more into a register. That may tell the specializer more, so the two take turns.
//   registers    merges the registers that moves connect, and packs the rest.
//   lowering     joins some neighbours, picks quick forms, and writes instructions again.
//
// A known function that is recursive or long is called through its worker, which takes what the closure holds as
// arguments. If the function always gives a fresh closure, of a few shapes with at most one value inside, the worker
// gives the shape and the bare value. The caller makes the closure, and the steps above remove it there.
//
// An inlined call has no frame, but still counts towards the depth and still appears in an error's chain of calls.

#include "sahutorepol/compiler/optimizer/facts.hpp"

namespace esokit::sahutorepol {

class Optimizer {
public:
    explicit Optimizer(Runtime& runtime) : runtime_(runtime), facts_(runtime.code) {}

    // These give null for code that is too large. `Module::progress` must be up to date.
    // `given_functions` says, by parameter, which function the code may take each closure to be of.
    Function* optimize(Function& plain, std::span<Function* const> given_functions = {});
    Function* optimize(LoopSite& loop);

    // Drops all optimized code, because a REPL entry may change anything. From now on every global may be looked at
    // after any error.
    void start_entry();

private:
    Function* try_optimize(const Function& plain, const std::function<Draft()>& make_draft);
    Function* worker_of(Function& plain);
    // `own_worker` is what the code's calls of the function itself use.
    Draft improve(Draft draft, Function* own_worker = nullptr);

    Runtime& runtime_;
    Facts facts_;
    std::size_t open_workers_ = 0; // Those being optimized.
};

} // namespace esokit::sahutorepol
