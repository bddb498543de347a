#include "shtriped/vm/skipping/polynomial.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

Integer greatest_common_divisor(Integer positive, Integer other) {
    while (!positive.is_zero()) other = std::exchange(positive, Integer::divide(other, positive).second);
    return other;
}

} // namespace

Polynomial::Polynomial(Integer constant) {
    if (!constant.is_zero()) terms_.push_back({{}, std::move(constant)});
}

Polynomial Polynomial::of(Symbol symbol) {
    Polynomial result;
    result.terms_.push_back({{symbol}, 1});
    return result;
}

Polynomial Polynomial::add(const Polynomial& left, const Polynomial& right, std::int64_t sign) {
    if (right.is_zero()) return left;
    Polynomial sum;
    sum.denominator_ = left.denominator_ * right.denominator_;
    sum.terms_.reserve(left.size() + right.size());
    const Integer right_scale = left.denominator_ * sign;
    auto first = left.terms_.begin(), second = right.terms_.begin();
    while (first != left.terms_.end() || second != right.terms_.end()) {
        const auto order = first == left.terms_.end()     ? std::strong_ordering::greater
                           : second == right.terms_.end() ? std::strong_ordering::less
                                                          : first->factors <=> second->factors;
        Term term{std::is_lteq(order) ? first->factors : second->factors, 0};
        if (std::is_lteq(order)) term.coefficient = (first++)->coefficient * right.denominator_;
        if (std::is_gteq(order)) term.coefficient += (second++)->coefficient * right_scale;
        if (!term.coefficient.is_zero()) sum.terms_.push_back(std::move(term));
    }
    sum.reduce();
    return sum;
}

Polynomial::Factors Polynomial::multiply(const Factors& left, const Factors& right) {
    const auto left_end = std::ranges::find(left, 0);
    const auto right_end = std::ranges::find(right, 0);
    if (static_cast<std::size_t>((left_end - left.begin()) + (right_end - right.begin())) > max_degree)
        throw TooComplex();
    Factors product{};
    std::merge(left.begin(), left_end, right.begin(), right_end, product.begin(), std::greater<>());
    return product;
}

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
    if (left.size() * right.size() > 8 * Polynomial::max_terms) throw TooComplex();
    Polynomial product;
    product.denominator_ = left.denominator_ * right.denominator_;
    product.terms_.reserve(left.size() * right.size());
    for (const auto& first : left.terms_)
        for (const auto& second : right.terms_)
            product.terms_.push_back(
                {Polynomial::multiply(first.factors, second.factors), first.coefficient * second.coefficient});
    product.collect_terms();
    return product;
}

Polynomial Polynomial::over(const Integer& divisor) const {
    Polynomial quotient = *this;
    quotient.denominator_ *= divisor;
    quotient.reduce();
    return quotient;
}

void Polynomial::collect_terms() {
    std::ranges::sort(terms_, {}, &Term::factors);
    for (std::size_t index = 1; index < size(); ++index)
        if (terms_[index].factors == terms_[index - 1].factors)
            terms_[index].coefficient += std::exchange(terms_[index - 1].coefficient, 0);
    std::erase_if(terms_, [](const Term& term) { return term.coefficient.is_zero(); });
    reduce();
}

void Polynomial::reduce() {
    if (size() > max_terms) throw TooComplex();
    Integer common = denominator_;
    for (const Term& term : terms_) {
        if (common == 1) return;
        common = greatest_common_divisor(common, term.coefficient);
    }
    for (Term& term : terms_) term.coefficient = Integer::divide(term.coefficient, common).first;
    denominator_ = Integer::divide(denominator_, common).first;
}

std::size_t Polynomial::degree() const {
    std::ptrdiff_t most = 0;
    for (const Term& term : terms_) most = std::max(most, std::ranges::find(term.factors, 0) - term.factors.begin());
    return static_cast<std::size_t>(most);
}

std::size_t Polynomial::degree_with(std::span<const Polynomial> replacements) const {
    std::size_t most = 0;
    for (const Term& term : terms_) {
        std::size_t sum = 0;
        for (const Symbol symbol : term.factors) sum += symbol != 0 ? replacements[symbol].degree() : 0;
        most = std::max(most, sum);
    }
    return most;
}

bool Polynomial::mentions(Symbol symbol) const {
    return std::ranges::any_of(terms_, [&](const Term& term) { return std::ranges::count(term.factors, symbol) > 0; });
}

void Polynomial::mark_symbols(Vector<bool>& is_mentioned) const {
    for (const Term& term : terms_)
        for (const Symbol symbol : term.factors) is_mentioned[symbol] = true;
}

bool Polynomial::has_no_negative_term() const {
    return std::ranges::all_of(terms_, [](const Term& term) { return term.coefficient.sign() > 0; });
}

Polynomial Polynomial::numerator() const {
    Polynomial result = *this;
    result.denominator_ = 1;
    return result;
}

Integer Polynomial::evaluate(std::span<const Integer> values) const {
    Integer sum;
    for (const Term& term : terms_) {
        Integer product = term.coefficient;
        for (const Symbol symbol : term.factors) {
            if (symbol == 0) break;
            product *= values[symbol];
        }
        if (sum.is_zero())
            sum = std::move(product);
        else
            sum += product;
    }
    return denominator_ == 1 ? sum : Integer::divide(sum, denominator_).first;
}

Polynomial Polynomial::substitute(const std::function<const Polynomial&(Symbol)>& replacement) const {
    Polynomial sum, fractions;
    for (const Term& term : terms_) {
        if (term.factors[0] == 0) {
            sum.terms_.push_back(term);
            continue;
        }
        const Polynomial* part = &replacement(term.factors[0]);
        Polynomial product;
        for (std::size_t index = 1; index < max_degree && term.factors[index] != 0; ++index)
            part = &(product = *part * replacement(term.factors[index]));
        if (part->denominator_ != 1)
            fractions = fractions + *part * term.coefficient;
        else
            for (const Term& made : part->terms_)
                sum.terms_.push_back({made.factors, made.coefficient * term.coefficient});
    }
    sum.collect_terms();
    if (!fractions.is_zero()) sum = sum + fractions;
    return denominator_ == 1 ? sum : sum.over(denominator_);
}

Vector<Polynomial> Polynomial::by_powers_of_iteration() const {
    Vector<Polynomial> coefficients(1);
    for (Term term : terms_) {
        const auto power = static_cast<std::size_t>(std::ranges::count(term.factors, iteration_symbol));
        std::ranges::replace(term.factors, iteration_symbol, Symbol{0});
        if (power >= coefficients.size()) coefficients.resize(power + 1);
        coefficients[power].terms_.push_back(std::move(term));
    }
    for (Polynomial& coefficient : coefficients) {
        coefficient.denominator_ = denominator_;
        coefficient.collect_terms();
    }
    return coefficients;
}

Polynomial Polynomial::at_iteration(const Polynomial& iteration) const {
    if (!mentions(iteration_symbol)) return *this;
    const Vector<Polynomial> coefficients = by_powers_of_iteration();
    Polynomial result = coefficients.back();
    for (std::size_t power = coefficients.size() - 1; power > 0; --power)
        result = result * iteration + coefficients[power - 1];
    return result;
}

// By Newton's formula: the sum is that of each forward difference at 0 times a binomial coefficient of the iteration.
Polynomial Polynomial::summed() const {
    Polynomial sum;
    Polynomial binomial = 1;
    Polynomial difference = *this;
    for (std::int64_t order = 0; !difference.is_zero(); ++order) {
        binomial = (binomial * (of(iteration_symbol) - order)).over(order + 1);
        sum = sum + difference.at_iteration(0) * binomial;
        difference = difference.shifted(1) - difference;
    }
    return sum;
}

} // namespace esokit::shtriped
