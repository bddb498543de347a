#pragma once

#include "shtriped/vm/skipping/rule.hpp"

namespace esokit::shtriped {

// Matches rules against the machine's real state. One object serves many attempts, so that they allocate nothing.
class Matcher {
public:
    // No iterations if the header does not have the rule's shape.
    TripCount attempt(const Rule& rule, const LoopHeader& header);
    // Skips iterations of the rule of the latest attempt: at least one, and at most its trip count.
    void apply(const Rule& rule, const LoopHeader& header, const Integer& iterations, Heap& heap);

private:
    bool fits(const Precondition& precondition, const LoopHeader& header);
    Word& cell_at(const MemoryLocation& location, const LoopHeader& header) const;

    Vector<Scope*> scopes_;   // By number.
    Vector<Integer> values_;  // By symbol.
    Vector<Integer> results_; // By effect.
};

} // namespace esokit::shtriped
