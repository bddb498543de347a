#pragma once

#include "shtriped/vm/skipping/polynomial.hpp"

#include <optional>

namespace esokit::shtriped {

// A polynomial in the iteration that must not be negative. It is held as its forward differences in iteration 0:
// the value, the slope, the change of the slope, and so on. Each is an integer whenever the symbols are.
struct Bound {
    Vector<Polynomial> differences;

    static Bound of(const Polynomial& in_iteration);
    Bound substitute(const std::function<const Polynomial&(Symbol)>& replacement) const;
    auto operator<=>(const Bound&) const = default; // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.

    // For how many iterations from 0 it holds, and neither it nor any of its differences changes sign.
    // Nothing if that is for ever.
    std::optional<Integer> extent(std::span<const Integer> values) const;

    // Polynomials that prove the bound from iteration 0 to `last_iteration` if none is negative, whatever the symbols
    // are. They hold for `values` when `last_iteration` is within the extent.
    Vector<Polynomial> certificate(const Polynomial& last_iteration, std::span<const Integer> values) const;
};

} // namespace esokit::shtriped
