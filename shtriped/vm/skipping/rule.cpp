#include "shtriped/vm/skipping/rule.hpp"

namespace esokit::shtriped {
namespace {

// Of the bounds that differ only by a constant, keeps the lowest.
void keep_tightest(Vector<Bound>& bounds) {
    Vector<std::pair<Bound, Integer>> split;
    for (Bound& bound : bounds) {
        Integer constant = bound.differences[0].constant_term();
        bound.differences[0] = bound.differences[0] - constant;
        split.emplace_back(std::move(bound), std::move(constant));
    }
    std::ranges::sort(split);
    bounds.clear();
    for (std::size_t index = 0; index < split.size(); ++index) {
        if (index > 0 && split[index].first == split[index - 1].first) continue;
        Polynomial& start = bounds.emplace_back(split[index].first).differences[0];
        start = start + split[index].second;
    }
}

} // namespace

void Rule::simplify() {
    std::ranges::sort(zeros);
    zeros.erase(std::unique(zeros.begin(), zeros.end()), zeros.end());
    keep_tightest(bounds);

    Vector<bool> is_used(symbol_count);
    const auto use = [&](const Polynomial& polynomial) { polynomial.mark_symbols(is_used); };
    std::ranges::for_each(zeros, use);
    for (const Bound& bound : bounds) std::ranges::for_each(bound.differences, use);
    for (const Effect& effect : effects) use(effect.number);
    std::for_each(counts.rbegin(), counts.rend(), [&](const InnerCount& count) {
        if (is_used[count.symbol]) std::ranges::for_each(count.bound.differences, use);
    });
    std::erase_if(counts, [&](const InnerCount& count) { return !is_used[count.symbol]; });
}

TripCount Rule::trip_count(Vector<Integer>& values) const {
    for (const InnerCount& count : counts) values[count.symbol] = count.evaluate(values);
    for (const Polynomial& condition : zeros)
        if (!condition.evaluate(values).is_zero()) return {};

    TripCount trips;
    for (const Bound& bound : bounds) {
        std::optional<Integer> extent = bound.extent(values);
        if (extent == 0) return {};
        if (extent && (trips.limit == nullptr || *extent < trips.iterations)) trips = {std::move(*extent), &bound};
    }
    trips.is_endless = trips.limit == nullptr;
    return trips;
}

bool Rule::is_worth(const TripCount& trips) const {
    if (trips.iterations == 1) return iteration_cost >= 2 * skip_cost;
    return trips.iterations >= skip_cost || trips.iterations.small() * iteration_cost >= skip_cost;
}

bool Rule::proves_the_same_as(const Rule& other) const {
    return shape == other.shape && counts == other.counts && zeros == other.zeros && bounds == other.bounds &&
           effects == other.effects;
}

bool RuleBook::add(const Function& function, Rule rule) {
    constexpr std::size_t most_per_function = 256;
    if (function.number >= rules_.size()) rules_.resize(function.number + 1);
    auto& rules = rules_[function.number];
    if (std::ranges::any_of(rules, [&](const auto& known) { return known->proves_the_same_as(rule); })) return false;
    if (rules.size() == most_per_function)
        rules.erase(std::ranges::min_element(rules, {}, [](const auto& known) { return known->last_used; }));
    note_use(rule);
    const auto place = std::ranges::find_if(rules, [&](const auto& known) { return known->level <= rule.level; });
    rules.insert(place, std::make_unique<Rule>(std::move(rule)));
    return true;
}

} // namespace esokit::shtriped
