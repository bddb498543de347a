#pragma once

#include "shtriped/vm/summaries/summary.hpp"

namespace esokit::shtriped {

// A set of argument values, given as the image of coordinates that range freely over the natural numbers. x < y is
// x = a, y = a + b + 1, for example. So a polynomial that has no negative term in the coordinates is negative nowhere
// in the region, and that is all the reasoning that a proof needs.
//
// The coordinates are numbered like a Summary's symbols.
class Region {
public:
    // All values of the arguments.
    Region();
    // Those where the divisor is positive, with x = qd + r and d = r + b + 1. A constant divisor has a region for each
    // remainder; any other is a parameter, or a parameter plus one.
    static Vector<Region> with_division(const Summary::Division& division);

    // Each keeps the part of the region where a test holds, and gives the other part.
    Region keep_positive(Symbol coordinate);
    Region keep_at_least(Symbol larger, Symbol smaller);
    // A coordinate as a polynomial in a summary's symbols.
    const Polynomial& meaning_of(Symbol coordinate) const { return meanings_[coordinate]; }

    bool is_divided() const { return is_divided_; }
    // Whether a polynomial in a summary's symbols has a value here.
    bool defines(const Polynomial& polynomial) const;
    Polynomial in_coordinates(const Polynomial& polynomial) const;
    // A symbol's value at one point, which lies well away from the region's edges.
    Integer sample(Symbol symbol) const { return symbols_[symbol].evaluate(point_); }

private:
    void replace(Symbol coordinate, const Polynomial& replacement);
    void count_from(Symbol larger, const Polynomial& start);

    std::array<Polynomial, Summary::symbol_count> symbols_;  // In the coordinates.
    std::array<Polynomial, Summary::symbol_count> meanings_; // The inverse of that.
    std::array<Integer, Summary::symbol_count> point_;       // By coordinate.
    bool is_divided_ = false;
};

} // namespace esokit::shtriped
