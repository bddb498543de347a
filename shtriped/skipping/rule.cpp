#include "shtriped/skipping/rule.hpp"

namespace esokit::shtriped {

Reach Rule::reach(Vector<Integer>& values) const {
    for (const Count& count : counts) values[count.symbol] = count.evaluate(values);
    for (const Polynomial& condition : zeros)
        if (!condition.evaluate(values).is_zero()) return {};
    for (const Polynomial& condition : non_negatives)
        if (condition.evaluate(values).sign() < 0) return {};

    Reach reach;
    for (const Bound& bound : bounds) {
        std::optional<Integer> extent = bound.extent(values);
        if (extent && (reach.limit == nullptr || *extent < reach.rounds)) reach = {std::move(*extent), &bound};
    }
    reach.is_endless = reach.limit == nullptr;
    return reach;
}

bool Rule::is_worth(const Reach& reach) const {
    return reach.rounds >= 2 && (reach.rounds >= skip_cost || reach.rounds.small() * round_cost >= skip_cost);
}

bool Rule::proves_the_same_as(const Rule& other) const {
    return shape == other.shape && counts == other.counts && zeros == other.zeros &&
           non_negatives == other.non_negatives && bounds == other.bounds && effects == other.effects;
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
