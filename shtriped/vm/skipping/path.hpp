#pragma once

#include "shtriped/vm/skipping/rule.hpp"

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
    Integer offset;

    bool operator==(const Number&) const = default;
};

// The arithmetic side of an exploration: its symbols, their values in the run at hand, and what must be true of them
// for another run to take the same way.
class Path {
public:
    struct Quantity {
        Polynomial polynomial;
        Integer zero_offset;                 // The offset that makes it zero in the run at hand.
        std::optional<Integer> least_offset; // With this offset it must not be negative.
        bool is_pinned = false;              // It must have the value that it has now.

        bool is_required() const { return is_pinned || least_offset; }
        // What must be zero if it is pinned, and otherwise not negative, is the polynomial plus this.
        const Integer& required_offset() const { return is_pinned ? zero_offset : *least_offset; }
    };

    explicit Path(Budget& budget);

    Symbol add_input(Integer value);
    // An expression for the bound's extent. It is a new symbol only if no polynomial will do.
    Polynomial extent_of(const Bound& bound, Integer value);

    Number number_of(const Polynomial& polynomial);
    Polynomial polynomial_of(const Number& number) const;
    Integer value_of(const Number& number) const { return number.offset - quantities_[number.quantity].zero_offset; }

    // False if it is zero. Either outcome becomes a requirement.
    bool decrement(Number& number);
    void require_zero(const Polynomial& polynomial);
    void require_non_negative(const Polynomial& polynomial);

    // Whether a vast margin has shrunk a little by the time the inputs have these values. Then only a skip is likely to
    // see the loop's end.
    bool counts_down_from_afar(std::span<const Number> next) const;

    const Vector<Integer>& values() const { return values_; }
    const Vector<Count>& counts() const { return counts_; }
    const Vector<Quantity>& quantities() const { return quantities_; }

private:
    void require_non_negative(const Number& number);

    Budget& budget_;
    Vector<Integer> values_; // By symbol.
    Vector<Count> counts_;
    Vector<Quantity> quantities_;
    std::map<Polynomial, std::uint32_t, std::less<>, Allocator<std::pair<const Polynomial, std::uint32_t>>> numbering_;
};

// Gives the symbol that has this index, or throws TooComplex.
Symbol symbol_numbered(std::size_t index);

} // namespace esokit::shtriped
