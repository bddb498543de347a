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

Integer value_in_iteration(Differences differences, const Integer& iteration) {
    Integer value = differences[0];
    Integer binomial = 1;
    for (std::uint32_t order = 1; order < differences.size(); ++order) {
        binomial = Integer::divide(binomial * (iteration - (order - std::int64_t{1})), order).first;
        value += differences[order] * binomial;
    }
    return value;
}

// The sequence starts on the side of `sign` and moves towards the other, at least up to `end`.
Integer search_crossing(Differences differences, int sign, const std::optional<Integer>& end) {
    const auto is_past = [&](const Integer& iteration) {
        if (Meter* meter = Meter::current()) meter->poll();
        return (end && iteration >= *end) || value_in_iteration(differences, iteration).sign() == -sign;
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

// For how many iterations the sequence is zero or has this sign, and is monotone.
std::optional<Integer> steady_iterations(Differences differences, int sign) {
    const Differences slope = differences.subspan(1);
    const int direction = first_sign(slope);
    if (direction == 0) return std::nullopt;
    auto monotone = steady_iterations(slope, direction);
    if (direction == sign) return monotone;
    if (first_sign(slope.subspan(1)) == 0) return Integer::divide(differences[0], -slope[0]).first + 1;
    return search_crossing(differences, sign, monotone);
}

Polynomial polynomial_in_iteration(std::span<const Polynomial> differences, const Polynomial& iteration) {
    Polynomial value = differences[0];
    Polynomial binomial = 1;
    for (std::uint32_t order = 1; order < differences.size(); ++order) {
        binomial = (binomial * (iteration - (order - std::int64_t{1}))).over(order);
        value = value + differences[order] * binomial;
    }
    return value;
}

} // namespace

Bound Bound::of(const Polynomial& in_iteration) {
    Bound bound;
    // Whole coefficients give whole differences.
    Polynomial difference = in_iteration.numerator();
    do {
        bound.differences.push_back(difference.at_iteration(0));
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
        return numbers[0].sign() < 0 ? 0 : steady_iterations(numbers, 1);
    }
    Integer start = differences[0].evaluate(values);
    if (start.sign() < 0) return 0;
    const Integer slope = differences.size() == 2 ? differences[1].evaluate(values) : 0;
    if (slope.sign() >= 0) return std::nullopt;
    return (slope == -1 ? std::move(start) : Integer::divide(start, -slope).first) + 1;
}

// A monotone sequence keeps its sign between two ends that have it. A sequence is monotone if it is linear, or if
// its differences keep their sign.
Vector<Polynomial> Bound::certificate(const Polynomial& last_iteration, std::span<const Integer> values) const {
    if (differences.size() == 1) return differences;
    const Vector<Integer> numbers = differences.size() > 2 ? evaluate_all(differences, values) : Vector<Integer>();
    Vector<Polynomial> certificate;
    for (std::size_t order = 0; order + 1 < differences.size(); ++order) {
        const std::int64_t sign = order > 0 && first_sign(std::span(numbers).subspan(order)) < 0 ? -1 : 1;
        certificate.push_back(differences[order] * sign);
        certificate.push_back(polynomial_in_iteration(std::span(differences).subspan(order), last_iteration) * sign);
    }
    return certificate;
}

} // namespace esokit::shtriped
