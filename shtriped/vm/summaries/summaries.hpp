#pragma once

// Function summaries: `+`, `%` or a program's own arithmetic as a few machine operations in place of its loops.
//
// The prover splits the space of a function's arguments into regions, in each of which one explored path holds for
// every point. decision_tree finds the smallest tree that gives each region its result. The interpreter evaluates the
// Summary on integers of any size, and the specializer compiles it for machine words.

#include "shtriped/vm/summaries/summary.hpp"

#include <memory>

namespace esokit::shtriped {

// Proves summaries when they are wanted, and keeps them. It clears `Function::may_have_summary` where there is none.
class Summaries {
public:
    // `threshold` is the number of interpreted calls after which a function is worth a proof.
    Summaries(const Program& program, const Vector<Word>& globals, Meter& meter, std::int64_t threshold)
        : program_(program), globals_(globals), meter_(meter), first_threshold_(threshold) {}

    // One that holds for the globals as they are now, or null. Each use brings a proof `calls` nearer.
    const Summary* find(const Function& function, std::int64_t calls);
    std::int64_t first_threshold() const { return first_threshold_; }

    // The result of a call with these arguments, which is given a reference, or `undeclared` if the call must be run.
    // `depth_room` is how many more calls the depth limit allows.
    Word apply(const Function& function, std::span<const Word> arguments, std::uint64_t depth_room);

private:
    struct Entry {
        std::unique_ptr<Summary> summary;
        std::int64_t calls = 0; // Since it last had one.
        int proofs = 0;
    };

    const Program& program_;
    const Vector<Word>& globals_;
    Meter& meter_;
    std::int64_t first_threshold_;
    Vector<Entry> entries_; // By function.
};

} // namespace esokit::shtriped
