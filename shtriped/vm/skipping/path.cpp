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

Path::Path(WorkLimit& work) : work_(work), values_(first_free_symbol), expressions_(1) {}

Symbol Path::add_input(Integer value) {
    values_.push_back(std::move(value));
    return symbol_numbered(values_.size() - 1);
}

Polynomial Path::extent_of(const Bound& bound, Integer value) {
    if (std::ranges::all_of(bound.differences, &Polynomial::is_constant)) return value;
    if (auto exact = exact_extent(bound); exact && exact->evaluate(values_) == value) return std::move(*exact);
    work_.spend(counts_.size() / 4);
    if (const auto known = std::ranges::find(counts_, bound, &InnerCount::bound); known != counts_.end())
        return Polynomial::of(known->symbol);
    counts_.push_back({add_input(std::move(value)), bound});
    return Polynomial::of(counts_.back().symbol);
}

SymbolicInteger Path::number_of(const Polynomial& polynomial) {
    work_.spend_on(polynomial);
    Integer offset = polynomial.denominator() == 1 ? polynomial.constant_term() : 0;
    work_.spend_on(offset);
    if (polynomial.denominator() == 1 && polynomial.is_constant()) return {0, std::move(offset)};
    const auto [entry, is_new] =
        numbering_.try_emplace(polynomial - offset, static_cast<std::uint32_t>(expressions_.size()));
    if (is_new) {
        expressions_.push_back({entry->first, -entry->first.evaluate(values_)});
        work_.spend_on(expressions_.back().zero_offset);
    }
    return {entry->second, std::move(offset)};
}

Polynomial Path::polynomial_of(const SymbolicInteger& number) const {
    const Expression& expression = expressions_[number.expression];
    if (number.expression == 0 || expression.is_concretised) return value_of(number);
    return expression.polynomial + number.offset;
}

bool Path::decrement(SymbolicInteger& number) {
    Expression& expression = expressions_[number.expression];
    if (number.offset == expression.zero_offset) {
        expression.is_concretised = true;
        return false;
    }
    number.offset -= 1;
    require_non_negative(number);
    return true;
}

void Path::require_non_negative(const SymbolicInteger& number) {
    Expression& expression = expressions_[number.expression];
    // What is required was seen to hold, so this is only a safeguard. With it, a concretised value implies the rest.
    if (number.offset < expression.zero_offset) throw TooComplex();
    if (!expression.least_offset || number.offset < *expression.least_offset) expression.least_offset = number.offset;
}

void Path::require_non_negative(const Polynomial& polynomial) {
    require_non_negative(number_of(polynomial.numerator()));
}

void Path::require_zero(const Polynomial& polynomial) {
    SymbolicInteger number = number_of(polynomial.numerator());
    if (decrement(number)) throw TooComplex();
}

} // namespace esokit::shtriped
