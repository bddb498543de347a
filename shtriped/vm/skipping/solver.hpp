#pragma once

#include "shtriped/vm/skipping/path.hpp"

namespace esokit::shtriped {

// Turns one iteration into a rule for any number of iterations.
//
// It guesses each symbol's value in iteration k as a polynomial. Then it puts the guesses into the iteration's own
// equations, and whatever does not cancel becomes a condition of the rule. So a bad guess makes a rule useless, never
// wrong.
class Solver {
public:
    // `next` holds, by symbol, what each input of the shape has become at the end of the iteration.
    Solver(const Path& path, std::span<const SymbolicInteger> next, WorkLimit& work);

    // Whether so many more iterations take the same path as this one. It is a quick test, and must pass before
    // `solve`.
    bool iteration_repeats(std::size_t times);
    // The rule has its shape and the effects of one iteration. It gets its counts, conditions and bounds, and the
    // effects of all iterations up to k. With `specialize`, what stays the same from iteration to iteration is replaced
    // by its value. The rule then fits only this data, but most of its conditions merge.
    void solve(Rule& rule, bool specialize);

private:
    struct Unknown {
        const InnerCount* count = nullptr; // Null for an input.
        std::optional<Polynomial> next;    // In iteration 1.
        std::optional<Polynomial> closed;  // In iteration k.
        bool is_being_solved = false;
    };

    bool add_sample();
    bool takes_the_path(std::span<const Integer> values);
    const Polynomial& next_of(Symbol symbol);
    const Polynomial& closed_form_of(Symbol symbol);
    Polynomial solve_recurrence(Symbol symbol);
    Polynomial extrapolate(Symbol symbol);
    Polynomial in_iteration_k(const Polynomial& polynomial);
    void verify(Symbol input);
    void require_always_zero(const Polynomial& in_iteration);
    void require_never_negative(const Polynomial& in_iteration);

    const Path& path_;
    std::span<const SymbolicInteger> next_;
    WorkLimit& work_;
    Vector<Vector<Integer>> samples_; // The values of the symbols in the first iterations, which all take the path.
    bool specializes_ = false;
    bool may_sample_more_ = true;
    Vector<Unknown> unknowns_; // By symbol.
    Vector<Symbol> unverified_;
    std::size_t nesting_ = 0;
    Rule* rule_ = nullptr;
};

} // namespace esokit::shtriped
