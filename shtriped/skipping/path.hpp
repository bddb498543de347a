#pragma once

#include "shtriped/skipping/rule.hpp"

#include <map>

namespace esokit::shtriped {

// How much more work an attempt at a proof may do, in units of about one interpreted instruction.
class Budget {
public:
    explicit Budget(std::int64_t units) : left_(units) {}

    void spend(std::size_t units) { left_ -= static_cast<std::int64_t>(units); }
    void spend_on(const Integer& made) { spend(made.is_small() ? 1 : 4 + made.bit_length() / 256); }
    void spend_on(const Polynomial& made) { spend(4 + 6 * made.size()); }
    bool is_spent() const { return left_ < 0; }
    std::int64_t left() const { return left_; }

private:
    std::int64_t left_;
};

// An integer during an exploration: one of the path's quantities, plus a constant. So `i`, `d` and copies are cheap.
struct Number {
    std::uint32_t quantity = 0; // Quantity 0 is zero.
    std::int64_t offset = 0;

    bool operator==(const Number&) const = default;
};

// The arithmetic side of an exploration: its symbols, their values in the run at hand, and what must be true of them
// for another run to take the same way.
class Path {
public:
    struct Quantity {
        Polynomial polynomial;
        Integer value;
        std::optional<std::int64_t> least; // It must be at least this.
        std::optional<std::int64_t> exact; // It must be this.
    };

    explicit Path(Budget& budget);

    Symbol add_input(Integer value);
    // An expression for the bound's extent. It is a new symbol only if no polynomial will do.
    Polynomial extent_of(const Bound& bound, Integer value);

    Number number_of(const Polynomial& polynomial);
    Polynomial polynomial_of(Number number) const;
    Integer value_of(Number number) const { return quantities_[number.quantity].value + number.offset; }

    // False if it is zero. Either outcome becomes a requirement.
    bool decrement(Number& number);
    void require_zero(const Polynomial& polynomial);
    void require_non_negative(const Polynomial& polynomial);

    const Vector<Integer>& values() const { return values_; }
    const Vector<Count>& counts() const { return counts_; }
    const Vector<Quantity>& quantities() const { return quantities_; }

private:
    void require_non_negative(Number number);

    Budget& budget_;
    Vector<Integer> values_; // By symbol.
    Vector<Count> counts_;
    Vector<Quantity> quantities_;
    std::map<Polynomial, std::uint32_t, std::less<>, Allocator<std::pair<const Polynomial, std::uint32_t>>> numbering_;
};

// Gives the symbol that has this index, or throws TooComplex.
Symbol symbol_numbered(std::size_t index);

} // namespace esokit::shtriped
