#include "shtriped/vm/skipping/solver.hpp"

namespace esokit::shtriped {
namespace {

// A slope this small is taken to be part of the program, and a larger one to come from its data.
constexpr std::size_t most_constant_slope_bits = 4;
constexpr std::size_t most_samples = 8;
// Of one closed form that needs another. It keeps the recursion within the C++ stack.
constexpr std::size_t most_nested_solutions = 200;

} // namespace

Solver::Solver(const Path& path, std::span<const SymbolicInteger> next, WorkLimit& work)
    : path_(path), next_(next), work_(work) {}

bool Solver::iteration_repeats(std::size_t times) {
    samples_.push_back(path_.values());
    while (samples_.size() <= times)
        if (!add_sample()) return false;
    return true;
}

bool Solver::add_sample() {
    Vector<Integer> values;
    values.reserve(next_.size());
    for (const SymbolicInteger& number : next_) {
        values.push_back(samples_.size() == 1 ? path_.value_of(number)
                                              : path_.polynomial_of(number).evaluate(samples_.back()));
        work_.spend_on(values.back());
    }
    for (const InnerCount& count : path_.counts()) {
        values[count.symbol] = count.evaluate(values);
        work_.spend(4 * count.bound.differences.size() * count.bound.differences[0].size());
    }
    if (!takes_the_path(values)) return false;
    samples_.push_back(std::move(values));
    return true;
}

bool Solver::takes_the_path(std::span<const Integer> values) {
    return std::ranges::all_of(path_.expressions(), [&](const Path::Expression& expression) {
        if (!expression.is_required()) return true;
        const Integer value = expression.polynomial.evaluate(values) + expression.required_offset();
        work_.spend(expression.polynomial.size());
        work_.spend_on(value);
        return expression.is_concretised ? value.is_zero() : value.sign() >= 0;
    });
}

void Solver::solve(Rule& rule, bool specialize) {
    specializes_ = specialize;
    rule_ = &rule;
    rule.counts = path_.counts();
    rule.symbol_count = path_.values().size();
    unknowns_.resize(rule.symbol_count);
    for (const InnerCount& count : path_.counts()) unknowns_[count.symbol].count = &count;

    for (const Path::Expression& expression : path_.expressions()) {
        if (!expression.is_required()) continue;
        const Polynomial required = in_iteration_k(expression.polynomial + expression.required_offset());
        if (expression.is_concretised)
            require_always_zero(required);
        else
            require_never_negative(required);
    }
    for (Effect& effect : rule.effects)
        if (!effect.is_of_first_iteration) effect.number = in_iteration_k(effect.number);
    while (!unverified_.empty()) {
        const Symbol input = unverified_.back();
        unverified_.pop_back();
        verify(input);
    }
    rule.simplify();
}

Polynomial Solver::in_iteration_k(const Polynomial& polynomial) {
    if (work_.is_spent() || ++nesting_ > most_nested_solutions) throw TooComplex();
    Polynomial result = polynomial.substitute([&](Symbol symbol) -> auto& { return closed_form_of(symbol); });
    --nesting_;
    work_.spend_on(polynomial);
    work_.spend_on(result);
    return result;
}

const Polynomial& Solver::next_of(Symbol symbol) {
    Unknown& unknown = unknowns_[symbol];
    if (unknown.next) return *unknown.next;
    if (unknown.count == nullptr) return unknown.next.emplace(path_.polynomial_of(next_[symbol]));

    const Integer slope = samples_[1][symbol] - samples_[0][symbol];
    if (slope.bit_length() <= most_constant_slope_bits) return unknown.next.emplace(Polynomial::of(symbol) + slope);
    // The next iteration's count is one more count for the rule to work out.
    if (++nesting_ > most_nested_solutions) throw TooComplex();
    Bound bound = unknown.count->bound.substitute([&](Symbol other) -> auto& { return next_of(other); });
    --nesting_;
    work_.spend_on(bound.differences[0]);
    rule_->counts.push_back({symbol_numbered(rule_->symbol_count++), std::move(bound)});
    return unknown.next.emplace(Polynomial::of(rule_->counts.back().symbol));
}

const Polynomial& Solver::closed_form_of(Symbol symbol) {
    Unknown& unknown = unknowns_[symbol];
    if (unknown.closed) return *unknown.closed;
    if (specializes_ && samples_[0][symbol] == samples_[1][symbol] && samples_[0][symbol] == samples_.back()[symbol]) {
        if (unknown.count == nullptr) unverified_.push_back(symbol);
        return unknown.closed.emplace(samples_[0][symbol]);
    }
    if (unknown.count != nullptr) return unknown.closed.emplace(extrapolate(symbol));
    // It depends on itself through others. The outer call will keep this guess.
    if (unknown.is_being_solved) return unknown.closed.emplace(extrapolate(symbol));

    unknown.is_being_solved = true;
    unverified_.push_back(symbol);
    Polynomial solution = solve_recurrence(symbol);
    return unknown.closed ? *unknown.closed : unknown.closed.emplace(std::move(solution));
}

Polynomial Solver::solve_recurrence(Symbol symbol) {
    const Polynomial& next = next_of(symbol);
    const Polynomial step = next - Polynomial::of(symbol);
    // A sum of what the iterations add, or whatever the iteration before has stored.
    if (!step.mentions(symbol)) return Polynomial::of(symbol) + in_iteration_k(step).summed();
    if (!next.mentions(symbol)) return in_iteration_k(next).shifted(-1);
    return extrapolate(symbol);
}

// By Newton's formula on the first iterations. The result is an integer in every iteration, as a count must be.
Polynomial Solver::extrapolate(Symbol symbol) {
    while (may_sample_more_ && samples_.size() < most_samples && !work_.is_spent()) may_sample_more_ = add_sample();
    Vector<Integer> differences;
    for (const Vector<Integer>& sample : samples_) differences.push_back(sample[symbol]);
    for (std::size_t order = 1; order < differences.size(); ++order)
        for (std::size_t index = differences.size() - 1; index >= order; --index)
            differences[index] -= differences[index - 1];
    // If the samples show no polynomial, a curve through the first few will do for as long as it lasts.
    if (!differences.back().is_zero() && differences.size() > 3) differences.resize(3);

    Polynomial curve;
    for (std::size_t order = differences.size() - 1; order > 1; --order) curve = (curve + differences[order]).summed();
    const Polynomial start = Polynomial::of(symbol);
    const bool is_constant_slope = differences[1].bit_length() <= most_constant_slope_bits;
    return start + (curve + (is_constant_slope ? differences[1] : next_of(symbol) - start)).summed();
}

// The two halves of a proof by induction.
void Solver::verify(Symbol input) {
    const Polynomial& closed = closed_form_of(input);
    require_always_zero(closed.at_iteration(0) - Polynomial::of(input));
    require_always_zero(closed.shifted(1) - in_iteration_k(next_of(input)));
}

void Solver::require_always_zero(const Polynomial& in_iteration) {
    for (const Polynomial& coefficient : in_iteration.by_powers_of_iteration())
        if (!coefficient.is_zero()) rule_->zeros.push_back(coefficient.numerator());
}

void Solver::require_never_negative(const Polynomial& in_iteration) {
    if (in_iteration.has_no_negative_term()) return;
    Bound bound = Bound::of(in_iteration);
    // If it never falls, iteration 0 decides.
    const auto is_never_negative = std::mem_fn(&Polynomial::has_no_negative_term);
    if (std::all_of(bound.differences.begin() + 1, bound.differences.end(), is_never_negative)) {
        if (is_never_negative(bound.differences[0])) return;
        bound.differences.resize(1);
    }
    rule_->bounds.push_back(std::move(bound));
}

} // namespace esokit::shtriped
