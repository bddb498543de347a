#pragma once

#include "shtriped/vm/skipping/rule.hpp"

#include <map>

namespace esokit::shtriped {

// Bounds the work of one exploration, in units of about one instruction executed symbolically.
class WorkLimit {
public:
    // It is lower if that much work might not fit in the memory that is left.
    WorkLimit(std::int64_t units, const Meter& meter) : most_(units) {
        constexpr std::size_t most_bytes_per_unit = 240;
        while (most_ > 0 && !meter.has_room(static_cast<std::size_t>(most_) * most_bytes_per_unit)) most_ /= 2;
    }

    void spend(std::size_t units) { done_ += static_cast<std::int64_t>(units); }
    void spend_on(const Integer& made) { spend(made.is_small() ? 1 : 4 + made.bit_length() / 256); }
    void spend_on(const Polynomial& made) { spend(4 + 6 * made.size()); }
    bool is_spent() const { return done_ > most_; }
    std::int64_t done() const { return done_; }

private:
    std::int64_t most_;
    std::int64_t done_ = 0;
};

// An integer during an exploration: one of the path's expressions, plus a constant. So `i`, `d` and copies are cheap.
struct SymbolicInteger {
    std::uint32_t expression = 0; // Expression 0 is zero.
    Integer offset;

    bool operator==(const SymbolicInteger&) const = default;
};

// The path condition of an exploration: its symbols, their concrete values, and what must be true of them for another
// run to take the same branches.
class Path {
public:
    struct Expression {
        Polynomial polynomial;
        Integer zero_offset;                 // The offset that makes it zero for the concrete values.
        std::optional<Integer> least_offset; // With this offset it must not be negative.
        bool is_concretised = false;         // It must have the value that it has now.

        bool is_required() const { return is_concretised || least_offset; }
        // What must be zero if it is concretised, and otherwise not negative, is the polynomial plus this.
        const Integer& required_offset() const { return is_concretised ? zero_offset : *least_offset; }
    };

    explicit Path(WorkLimit& work);

    Symbol add_input(Integer value);
    // An expression for the bound's extent. It is a new symbol only if no polynomial will do.
    Polynomial extent_of(const Bound& bound, Integer value);

    SymbolicInteger number_of(const Polynomial& polynomial);
    Polynomial polynomial_of(const SymbolicInteger& number) const;
    Integer value_of(const SymbolicInteger& number) const {
        return number.offset - expressions_[number.expression].zero_offset;
    }

    // False if it is zero. Either outcome becomes a requirement.
    bool decrement(SymbolicInteger& number);
    void require_zero(const Polynomial& polynomial);
    void require_non_negative(const Polynomial& polynomial);

    const Vector<Integer>& values() const { return values_; }
    const Vector<InnerCount>& counts() const { return counts_; }
    const Vector<Expression>& expressions() const { return expressions_; }

private:
    void require_non_negative(const SymbolicInteger& number);

    WorkLimit& work_;
    Vector<Integer> values_; // By symbol.
    Vector<InnerCount> counts_;
    Vector<Expression> expressions_;
    std::map<Polynomial, std::uint32_t, std::less<>, Allocator<std::pair<const Polynomial, std::uint32_t>>> numbering_;
};

// Gives the symbol that has this index, or throws TooComplex.
Symbol symbol_numbered(std::size_t index);

} // namespace esokit::shtriped
