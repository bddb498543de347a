#include "shtriped/vm/skipping/bound.hpp"

#include "common/host/meter.hpp"

namespace esokit::shtriped {
namespace {

using Differences = std::span<const Integer>;

Vector<Integer> evaluate_all(std::span<const Polynomial> polynomials, std::span<const Integer> values) {
    Vector<Integer> results;
    for (const Polynomial& polynomial : polynomials) results.push_back(polynomial.evaluate(values));
    return results;
}

// The sign that a sequence takes when it first leaves zero.
int first_sign(Differences differences) {
    for (const Integer& difference : differences)
        if (!difference.is_zero()) return difference.sign();
    return 0;
}

Integer value_in_round(Differences differences, const Integer& round) {
    Integer value = differences[0];
    Integer binomial = 1;
    for (std::int64_t order = 1; order < std::ssize(differences); ++order) {
        binomial = Integer::divide(binomial * (round - (order - 1)), order).first;
        value += differences[order] * binomial;
    }
    return value;
}

// The sequence starts on the side of `sign` and moves towards the other, at least up to `end`.
Integer search_crossing(Differences differences, int sign, const std::optional<Integer>& end) {
    const auto is_past = [&](const Integer& round) {
        if (Meter* meter = Meter::current()) meter->poll();
        return (end && round >= *end) || value_in_round(differences, round).sign() == -sign;
    };
    Integer low = 0, high = 1;
    while (!is_past(high)) low = std::exchange(high, high * 2);
    while (high - low > 1) {
        Integer middle = Integer::divide(low + high, 2).first;
        Integer& side = is_past(middle) ? high : low;
        side = std::move(middle);
    }
    return high;
}

// For how many rounds the sequence is zero or has this sign, and is monotone.
std::optional<Integer> steady_rounds(Differences differences, int sign) {
    const Differences slope = differences.subspan(1);
    const int direction = first_sign(slope);
    if (direction == 0) return std::nullopt;
    auto monotone = steady_rounds(slope, direction);
    if (direction == sign) return monotone;
    if (first_sign(slope.subspan(1)) == 0) return Integer::divide(differences[0], -slope[0]).first + 1;
    return search_crossing(differences, sign, monotone);
}

Polynomial polynomial_in_round(std::span<const Polynomial> differences, const Polynomial& round) {
    Polynomial value = differences[0];
    Polynomial binomial = 1;
    for (std::int64_t order = 1; order < std::ssize(differences); ++order) {
        binomial = (binomial * (round - (order - 1))).over(order);
        value = value + differences[order] * binomial;
    }
    return value;
}

} // namespace

Bound Bound::of(const Polynomial& in_round) {
    Bound bound;
    // Whole coefficients give whole differences.
    Polynomial difference = in_round.numerator();
    do {
        bound.differences.push_back(difference.at_round(0));
        difference = difference.shifted(1) - difference;
    } while (!difference.is_zero());
    return bound;
}

Bound Bound::substitute(const std::function<const Polynomial&(Symbol)>& replacement) const {
    Bound bound;
    for (const Polynomial& difference : differences) bound.differences.push_back(difference.substitute(replacement));
    while (bound.differences.size() > 1 && bound.differences.back().is_zero()) bound.differences.pop_back();
    return bound;
}

std::optional<Integer> Bound::extent(std::span<const Integer> values) const {
    if (differences.size() > 2) {
        const Vector<Integer> numbers = evaluate_all(differences, values);
        return numbers[0].sign() < 0 ? 0 : steady_rounds(numbers, 1);
    }
    Integer start = differences[0].evaluate(values);
    if (start.sign() < 0) return 0;
    const Integer slope = differences.size() == 2 ? differences[1].evaluate(values) : 0;
    if (slope.sign() >= 0) return std::nullopt;
    return (slope == -1 ? std::move(start) : Integer::divide(start, -slope).first) + 1;
}

// A monotone sequence keeps its sign between two ends that have it. A sequence is monotone if it is linear, or if
// its differences keep their sign.
Vector<Polynomial> Bound::certificate(const Polynomial& last_round, std::span<const Integer> values) const {
    if (differences.size() == 1) return differences;
    const Vector<Integer> numbers = differences.size() > 2 ? evaluate_all(differences, values) : Vector<Integer>();
    Vector<Polynomial> certificate;
    for (std::size_t order = 0; order + 1 < differences.size(); ++order) {
        const std::int64_t sign = order > 0 && first_sign(std::span(numbers).subspan(order)) < 0 ? -1 : 1;
        certificate.push_back(differences[order] * sign);
        certificate.push_back(polynomial_in_round(std::span(differences).subspan(order), last_round) * sign);
    }
    return certificate;
}

} // namespace esokit::shtriped
