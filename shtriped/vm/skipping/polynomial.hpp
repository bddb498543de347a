#pragma once

#include "common/integer.hpp"
#include "common/memory/memory.hpp"

#include <array>
#include <exception>
#include <functional>
#include <span>

namespace esokit::shtriped {

// An unknown integer. 0 is no symbol.
using Symbol = std::uint16_t;
// The number of a loop's iteration, counted from 0. The docs call it k.
constexpr Symbol iteration_symbol = 1;
constexpr Symbol first_free_symbol = 2;

// Thrown when a proof needs more terms, factors or symbols than are allowed. The proof is then given up.
struct TooComplex : std::exception {};

// A polynomial in several symbols, with rational coefficients. Equal polynomials have equal representations.
class Polynomial {
public:
    static constexpr std::size_t max_degree = 12;
    static constexpr std::size_t max_terms = 400;

    // In descending order, padded with zeros. So the iteration comes last, and the constant term sorts first.
    using Factors = std::array<Symbol, max_degree>;
    struct Term {
        Factors factors;
        Integer coefficient;
        auto operator<=>(const Term&) const = default; // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
    };

    Polynomial() = default;
    Polynomial(Integer constant);
    Polynomial(std::int64_t constant) : Polynomial(Integer(constant)) {}
    static Polynomial of(Symbol symbol);

    friend Polynomial operator+(const Polynomial& left, const Polynomial& right) { return add(left, right, 1); }
    friend Polynomial operator-(const Polynomial& left, const Polynomial& right) { return add(left, right, -1); }
    friend Polynomial operator*(const Polynomial& left, const Polynomial& right);
    // The divisor is positive.
    Polynomial over(const Integer& divisor) const;
    auto operator<=>(const Polynomial&) const = default; // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.

    std::size_t size() const { return terms_.size(); }
    std::size_t degree() const;
    // At most the degree that it has once each symbol is replaced by the polynomial at its index.
    std::size_t degree_with(std::span<const Polynomial> replacements) const;
    bool is_zero() const { return terms_.empty(); }
    bool is_constant() const { return is_zero() || (size() == 1 && has_constant_term()); }
    bool mentions(Symbol symbol) const;
    void mark_symbols(Vector<bool>& is_mentioned) const;
    // If so, it is never negative while no symbol is.
    bool has_no_negative_term() const;

    const Integer& denominator() const { return denominator_; }
    // It has integer coefficients, and always the same sign as this.
    Polynomial numerator() const;
    // Of the numerator.
    std::span<const Term> terms() const { return terms_; }
    Integer constant_term() const { return has_constant_term() ? terms_.front().coefficient : 0; }

    // `values` is indexed by symbol. A fraction is rounded down.
    Integer evaluate(std::span<const Integer> values) const;
    Polynomial substitute(const std::function<const Polynomial&(Symbol)>& replacement) const;

    // These treat it as a polynomial in the iteration.
    Polynomial at_iteration(const Polynomial& iteration) const;
    Polynomial shifted(std::int64_t iterations) const { return at_iteration(of(iteration_symbol) + iterations); }
    // The sum of its values in all iterations before this one.
    Polynomial summed() const;
    // The coefficient of each power of the iteration, from the 0th. There is at least one.
    Vector<Polynomial> by_powers_of_iteration() const;

private:
    static Polynomial add(const Polynomial& left, const Polynomial& right, std::int64_t sign);
    static Factors multiply(const Factors& left, const Factors& right);
    bool has_constant_term() const { return !is_zero() && terms_.front().factors[0] == 0; }
    void collect_terms();
    void reduce();

    Vector<Term> terms_;      // Sorted by their factors, which all differ. No coefficient is zero.
    Integer denominator_ = 1; // Positive, and with no factor that all the coefficients share.
};

} // namespace esokit::shtriped
