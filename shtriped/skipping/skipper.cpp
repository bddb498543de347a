#include "shtriped/skipping/skipper.hpp"

#include "common/error.hpp"
#include "shtriped/skipping/explorer.hpp"

#include <bit>

namespace esokit::shtriped {
namespace {

constexpr std::int64_t at_once = INT64_MIN / 2;
constexpr std::int64_t never = INT64_MAX / 2;
constexpr std::int64_t most_patience = 1024;
constexpr std::int64_t calls_per_skip = 16;
constexpr std::uint16_t visits_of_old_loop = 24;

constexpr std::int64_t calls_per_unit_earned = 128;
constexpr std::int64_t least_stake = 4096;
constexpr std::int64_t most_stake = least_stake << 10;
// The most memory that a unit of exploring may take, with room to spare.
constexpr std::size_t bytes_per_unit = 512;

// 1, 4, 1, 16, 1, 4, 1, 64 times the least: long rounds get their turn, and a new phase is still noticed soon.
std::int64_t stake_of_attempt(std::uint16_t attempts) {
    return least_stake << std::min(2 * std::countr_zero(attempts + 1U), 10);
}

} // namespace

std::int64_t Skipper::visit(const Head& head, Watch& watch, std::int64_t now) {
    if (watch.visits < visits_of_old_loop) ++watch.visits;
    Choice choice = choose_rule(head);
    if (watch.visits_to_wait > 0) {
        --watch.visits_to_wait;
    } else if (watch.has_just_skipped || choice.rule == nullptr) {
        // A head in the middle of a run that a rule covers would not come again, so it is no place to start.
        if (try_to_learn(head, watch, now)) choice = choose_rule(head);
    }
    if (choice.reach.is_endless) watch.since = never;
    if (watch.since == never) return now;

    watch.has_just_skipped = choice.rule != nullptr;
    if (choice.rule == nullptr) {
        wait_after_miss(head, watch, now);
        return now;
    }
    match_.apply(*choice.rule, head, choice.reach.rounds, heap_);
    choice.rule->last_used = now;
    head.function->patience -= (head.function->patience + 2) / 4;
    watch.since = at_once;
    watch.misses = 0;
    return now + calls_per_skip;
}

Skipper::Choice Skipper::choose_rule(const Head& head) {
    for (const auto& rule : book_.rules_of(*head.function))
        if (Reach reach = match_.attempt(*rule, head); reach.is_endless || rule->is_worth(reach))
            return {rule.get(), std::move(reach)};
    return {};
}

void Skipper::wait_after_miss(const Head& head, Watch& watch, std::int64_t now) const {
    constexpr int misses_without_waiting = 4, most_misses = 20;
    std::int64_t& patience = head.function->patience;
    patience = std::min(patience + 1, most_patience);
    if (watch.misses < most_misses) ++watch.misses;
    if (watch.misses <= misses_without_waiting) {
        watch.since = at_once;
        return;
    }
    // The uneven part keeps the visits from falling in step with a period of the loop.
    const auto rules = std::ssize(book_.rules_of(*head.function));
    const std::int64_t wait = (std::int64_t{1} << watch.misses / 2) * (1 + rules / 4);
    watch.since = now - patience + wait + now / 7 % wait;
}

bool Skipper::try_to_learn(const Head& head, Watch& watch, std::int64_t now) {
    Fund& fund = watch.visits < visits_of_old_loop ? young_loops_ : old_loops_;
    const std::int64_t earned = (now - fund.paid_until) / calls_per_unit_earned;
    fund.paid_until += earned * calls_per_unit_earned;
    fund.balance = std::min(fund.balance + earned, most_stake);
    const auto room = static_cast<std::int64_t>((meter_.max_memory() - meter_.memory_used()) / bytes_per_unit);
    const std::int64_t stake = std::min(stake_of_attempt(watch.attempts), room);
    if (fund.balance < stake) return false;

    const std::int64_t balance_before = fund.balance;
    Discovery discovery = explore(head, stake, fund);
    ++watch.attempts;
    watch.visits_to_wait = static_cast<std::uint8_t>(std::min(1 + watch.attempts, 16));
    if (discovery.is_endless) watch.since = never;
    if (!discovery.rule) return false;

    const Reach reach = match_.attempt(*discovery.rule, head);
    const bool pays = reach.rounds * discovery.rule->round_cost > 16 * (balance_before - fund.balance);
    discovery.rule->last_used = now;
    if (book_.add(*head.function, std::move(*discovery.rule)) && pays) {
        fund.balance = balance_before;
        watch.attempts = 0;
        watch.visits_to_wait = 2;
    }
    return true;
}

Discovery Skipper::explore(const Head& head, std::int64_t stake, Fund& fund) {
    constexpr std::int64_t cost_of_starting = 100;
    Discovery discovery;
    for (const Counting counting : {Counting::Symbolic, Counting::Pinned}) {
        Budget budget(stake);
        try {
            Discovery latest = Explorer(program_, book_, head, counting, budget).explore();
            if (!latest.rule) latest.rule = std::move(discovery.rule);
            discovery = std::move(latest);
        } catch (const TooComplex&) {
            // The head alone has too many integers.
        } catch (const Error& error) {
            // A proof that does not fit in memory is no reason to stop a program that does.
            if (error.kind() != ErrorKind::Limit) throw;
            meter_.check_stop();
        }
        fund.balance -= stake - budget.left() + cost_of_starting;
        if (!discovery.may_gain_by_pinning) break;
    }
    return discovery;
}

} // namespace esokit::shtriped
