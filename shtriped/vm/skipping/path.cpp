#include "shtriped/vm/skipping/path.hpp"

namespace esokit::shtriped {
namespace {

// The extent of a bound that falls by a constant which divides all of it but its constant term.
std::optional<Polynomial> exact_extent(const Bound& bound) {
    if (bound.differences.size() != 2 || !bound.differences[1].is_constant()) return std::nullopt;
    const Polynomial& start = bound.differences[0];
    const Integer step = -bound.differences[1].constant_term();
    if (step == 1) return start + 1;
    if (step.sign() <= 0 || start.denominator() != 1) return std::nullopt;
    const Polynomial whole = (start - Integer::divide(start.constant_term(), step).second).over(step);
    if (whole.denominator() != 1) return std::nullopt;
    return whole + 1;
}

} // namespace

Symbol symbol_numbered(std::size_t index) {
    if (index > UINT16_MAX) throw TooComplex();
    return static_cast<Symbol>(index);
}

Path::Path(Budget& budget) : budget_(budget), values_(first_free_symbol), quantities_(1) {}

Symbol Path::add_input(Integer value) {
    values_.push_back(std::move(value));
    return symbol_numbered(values_.size() - 1);
}

Polynomial Path::extent_of(const Bound& bound, Integer value) {
    if (std::ranges::all_of(bound.differences, &Polynomial::is_constant)) return value;
    if (auto exact = exact_extent(bound); exact && exact->evaluate(values_) == value) return std::move(*exact);
    budget_.spend(counts_.size() / 4);
    if (const auto known = std::ranges::find(counts_, bound, &Count::bound); known != counts_.end())
        return Polynomial::of(known->symbol);
    counts_.push_back({add_input(std::move(value)), bound});
    return Polynomial::of(counts_.back().symbol);
}

Number Path::number_of(const Polynomial& polynomial) {
    budget_.spend_on(polynomial);
    Integer offset = polynomial.denominator() == 1 ? polynomial.constant_term() : 0;
    budget_.spend_on(offset);
    if (polynomial.denominator() == 1 && polynomial.is_constant()) return {0, std::move(offset)};
    const auto [entry, is_new] =
        numbering_.try_emplace(polynomial - offset, static_cast<std::uint32_t>(quantities_.size()));
    if (is_new) {
        quantities_.push_back({entry->first, -entry->first.evaluate(values_)});
        budget_.spend_on(quantities_.back().zero_offset);
    }
    return {entry->second, std::move(offset)};
}

Polynomial Path::polynomial_of(const Number& number) const {
    const Quantity& quantity = quantities_[number.quantity];
    if (number.quantity == 0 || quantity.is_pinned) return value_of(number);
    return quantity.polynomial + number.offset;
}

bool Path::decrement(Number& number) {
    Quantity& quantity = quantities_[number.quantity];
    if (number.offset == quantity.zero_offset) {
        quantity.is_pinned = true;
        return false;
    }
    number.offset -= 1;
    require_non_negative(number);
    return true;
}

void Path::require_non_negative(const Number& number) {
    Quantity& quantity = quantities_[number.quantity];
    // What is required was seen to hold, so this is only a safeguard. It lets a pin stand for every other requirement.
    if (number.offset < quantity.zero_offset) throw TooComplex();
    if (!quantity.least_offset || number.offset < *quantity.least_offset) quantity.least_offset = number.offset;
}

void Path::require_non_negative(const Polynomial& polynomial) {
    require_non_negative(number_of(polynomial.numerator()));
}

void Path::require_zero(const Polynomial& polynomial) {
    Number number = number_of(polynomial.numerator());
    if (decrement(number)) throw TooComplex();
}

bool Path::counts_down_from_afar(std::span<const Number> next) const {
    constexpr std::size_t vast_bits = 30;
    Vector<Integer> later;
    for (const Number& number : next) later.push_back(value_of(number));
    for (const Count& count : counts_) later[count.symbol] = values_[count.symbol];
    return std::ranges::any_of(quantities_, [&](const Quantity& quantity) {
        if (quantity.is_pinned || !quantity.least_offset) return false;
        const std::size_t margin_bits = (*quantity.least_offset - quantity.zero_offset).bit_length();
        if (margin_bits <= vast_bits) return false;
        const Integer change = quantity.polynomial.evaluate(later) + quantity.zero_offset;
        return change.sign() < 0 && change.bit_length() + vast_bits < margin_bits;
    });
}

} // namespace esokit::shtriped
