#include "shtriped/vm/summaries/region.hpp"

namespace esokit::shtriped {

// The point's coordinates are unrelated, and large enough for a loop over any of them to be found as one.
Region::Region() : point_{0, 0, 4001, 107, 53, 41, 67} {
    for (Symbol symbol = first_free_symbol; symbol < Summary::symbol_count; ++symbol)
        symbols_[symbol] = meanings_[symbol] = Polynomial::of(symbol);
}

Vector<Region> Region::with_division(const Summary::Division& division) {
    const Polynomial remainder = Polynomial::of(Summary::remainder);
    Region region;
    region.is_divided_ = true;
    region.symbols_[division.dividend] = Polynomial::of(Summary::quotient) * division.divisor + remainder;
    if (!division.divisor.is_constant()) {
        region.count_from(division.divisor.terms().back().factors[0], remainder + 1 - division.divisor.constant_term());
        return {region};
    }
    Vector<Region> regions;
    for (Integer value = 0; value < division.divisor.constant_term(); value += 1)
        regions.emplace_back(region).replace(Summary::remainder, value);
    return regions;
}

Region Region::keep_positive(Symbol coordinate) {
    Region zero = *this;
    zero.replace(coordinate, 0);
    count_from(coordinate, 1);
    point_[coordinate] -= 1;
    return zero;
}

Region Region::keep_at_least(Symbol larger, Symbol smaller) {
    // The difference is made many times the smaller side, so that a division of one by the other shows as a loop.
    constexpr std::int64_t times = 37, extra = 11;
    Region below = *this;
    below.count_from(smaller, Polynomial::of(larger) + 1);
    below.point_[smaller] = point_[larger] * times + extra;
    count_from(larger, Polynomial::of(smaller));
    point_[larger] = point_[smaller] * times + extra;
    return below;
}

// From now on the coordinate says how far its old value lies above `start`.
void Region::count_from(Symbol larger, const Polynomial& start) {
    meanings_[larger] = meanings_[larger] - start.substitute([&](Symbol other) -> auto& { return meanings_[other]; });
    replace(larger, Polynomial::of(larger) + start);
}

void Region::replace(Symbol coordinate, const Polynomial& replacement) {
    std::array<Polynomial, Summary::symbol_count> replacements;
    for (Symbol other = first_free_symbol; other < Summary::symbol_count; ++other)
        replacements[other] = other == coordinate ? replacement : Polynomial::of(other);
    for (Polynomial& symbol : symbols_)
        if (symbol.mentions(coordinate))
            symbol = symbol.substitute([&](Symbol other) -> auto& { return replacements[other]; });
}

bool Region::defines(const Polynomial& polynomial) const {
    return is_divided_ || !(polynomial.mentions(Summary::quotient) || polynomial.mentions(Summary::remainder));
}

Polynomial Region::in_coordinates(const Polynomial& polynomial) const {
    assert(defines(polynomial));
    return polynomial.substitute([&](Symbol symbol) -> auto& { return symbols_[symbol]; });
}

} // namespace esokit::shtriped
