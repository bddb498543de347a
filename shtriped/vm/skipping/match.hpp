#pragma once

#include "shtriped/vm/skipping/rule.hpp"

namespace esokit::shtriped {

// Lays rules over the machine's real state. One object serves many attempts, so that they allocate nothing.
class Match {
public:
    // No rounds if the head does not have the rule's shape.
    Reach attempt(const Rule& rule, const Head& head);
    // Skips rounds of the rule of the latest attempt: at least one, and at most its reach.
    void apply(const Rule& rule, const Head& head, const Integer& rounds, Heap& heap);

private:
    bool fits(const Access& access, const Head& head);
    Word& cell_at(const Spot& spot, const Head& head) const;

    Vector<Scope*> scopes_;   // By number.
    Vector<Integer> values_;  // By symbol.
    Vector<Integer> results_; // By effect.
};

} // namespace esokit::shtriped
