#include "shtriped/vm/skipping/skipper.hpp"

#include "common/error.hpp"
#include "shtriped/vm/skipping/explorer.hpp"

namespace esokit::shtriped {
namespace {

constexpr std::int64_t at_once = INT64_MIN / 2;
constexpr std::int64_t never = INT64_MAX / 2;
constexpr std::int64_t most_patience = 1024;
constexpr std::int64_t calls_per_skip = 16;
constexpr std::uint8_t visits_of_old_loop = 24;
constexpr std::uint8_t most_visits_between_attempts = 16;

constexpr std::int64_t short_stake = 4096;
// Long attempts take these in turn.
constexpr std::array<std::int64_t, 6> long_stakes{1 << 14, 1 << 16, 1 << 18, 1 << 20, 1 << 22, 1 << 24};
// The most memory that a unit of exploring may take, with room to spare.
constexpr std::size_t bytes_per_unit = 256;

// The top level is forgotten when its rules have not come up for a while.
bool reaches_top_level(Watch& watch, const Rule& rule) {
    constexpr std::uint8_t most_skips_below_top = 64;
    if (rule.level < watch.top_level && ++watch.skips_below_top < most_skips_below_top) return false;
    watch.top_level = static_cast<std::uint8_t>(std::min<std::size_t>(rule.level, UINT8_MAX));
    watch.skips_below_top = 0;
    return true;
}

} // namespace

std::int64_t Skipper::visit(const Head& head, Watch& watch, std::int64_t now) {
    const bool is_old = watch.visits == visits_of_old_loop;
    if (!is_old) ++watch.visits;
    Choice choice = choose_rule(head);
    // A head in the middle of a run that a rule covers would not come again, so it is no place to start a longer round.
    const bool is_good_start =
        !choice.is_known || (watch.visits > 4 && watch.has_just_skipped) || (is_old && !choice.rule);
    if (watch.visits_to_wait > 0)
        --watch.visits_to_wait;
    else if (is_good_start && try_to_learn(head, watch, now))
        choice = choose_rule(head);
    if (choice.reach.is_endless) watch.since = never;
    if (watch.since == never) return now;

    watch.has_just_skipped = choice.rule != nullptr && reaches_top_level(watch, *choice.rule);
    if (choice.rule == nullptr) {
        wait_after_miss(head, watch, now);
        return now;
    }
    match_.apply(*choice.rule, head, choice.reach.rounds, heap_);
    book_.note_use(*choice.rule);
    ++skip_count_;
    head.function->patience -= (head.function->patience + 2) / 4;
    watch.since = at_once;
    watch.misses = 0;
    return now + calls_per_skip;
}

Skipper::Choice Skipper::choose_rule(const Head& head) {
    bool is_known = false;
    for (const auto& rule : book_.rules_of(*head.function)) {
        Reach reach = match_.attempt(*rule, head);
        if (reach.is_endless || rule->is_worth(reach)) return {rule.get(), std::move(reach), true};
        is_known |= !reach.rounds.is_zero();
    }
    return {nullptr, {}, is_known};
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

bool Skipper::Fund::covers(std::int64_t stake, std::int64_t now) {
    const std::int64_t earned = (now - paid_until) / calls_per_unit_earned;
    paid_until += earned * calls_per_unit_earned;
    balance += earned;
    return balance >= stake;
}

bool Skipper::try_to_learn(const Head& head, Watch& watch, std::int64_t now) {
    const bool is_old = watch.visits == visits_of_old_loop;
    if (is_old && watch.wants_long_attempt && try_long_attempt(head, watch, now)) return true;
    Fund& fund = is_old ? old_loops_ : young_loops_;
    if (!fund.covers(short_stake, now)) return false;
    learn(head, watch, short_stake, fund, now);
    return true;
}

bool Skipper::try_long_attempt(const Head& head, Watch& watch, std::int64_t now) {
    if (now < next_long_attempt_) return false;
    const std::int64_t stake = long_stakes[watch.long_attempts % long_stakes.size()];
    Fund& fund = watch.seems_vast ? vast_loops_ : long_attempts_;
    if (!fund.covers(stake, now)) {
        if (now < next_restart_) return false;
        watch.long_attempts = 0;
        next_restart_ = 2 * now;
        return false;
    }
    ++watch.long_attempts;
    const std::int64_t balance_before = fund.balance;
    learn(head, watch, stake, fund, now);
    next_long_attempt_ = now + (balance_before - fund.balance) / 4;
    return true;
}

void Skipper::learn(const Head& head, Watch& watch, std::int64_t stake, Fund& fund, std::int64_t now) {
    const std::int64_t balance_before = fund.balance;
    const auto room = static_cast<std::int64_t>((meter_.max_memory() - meter_.memory_used()) / bytes_per_unit);
    Discovery discovery = explore(head, std::min(stake, room), fund);
    if (discovery.is_endless) watch.since = never;
    watch.wants_long_attempt = discovery.was_cut_short;
    watch.seems_vast |= discovery.seems_vast;
    if (watch.attempts < most_visits_between_attempts) ++watch.attempts;

    const std::int64_t cost = balance_before - fund.balance;
    if (discovery.rule && book_.add(*head.function, std::move(*discovery.rule))) {
        const bool pays = discovery.gain > 16 * cost;
        if (pays || discoveries_.covers(cost, now)) {
            discoveries_.balance -= pays ? 0 : cost;
            fund.balance = balance_before;
            watch.attempts = 1;
            watch.long_attempts = 0;
        }
    } else if (!discovery.was_cut_short) {
        head.function->patience = std::min(head.function->patience * 5 / 4 + 1, most_patience);
    }
    watch.visits_to_wait = watch.attempts;
}

Discovery Skipper::explore(const Head& head, std::int64_t stake, Fund& fund) {
    Discovery best;
    RealWorld world(head);
    for (Manner manner = Manner::General;;) {
        Expedition expedition{program_, book_, meter_, manner, Budget(stake)};
        try {
            Discovery found = Explorer::explore(expedition, world, *head.function);
            const bool is_better = found.is_endless || found.gain >= best.gain;
            if (is_better && (manner != Manner::Stepwise || !found.was_cut_short)) best = std::move(found);
        } catch (const Error& error) {
            // A proof that does not fit in memory is no reason to stop a program that does.
            if (error.kind() != ErrorKind::Limit) throw;
            meter_.check_stop();
        }
        fund.balance -= stake - expedition.budget.left();
        if (!best.was_cut_short || manner == Manner::Stepwise) return best;
        if (manner == Manner::General && expedition.met_small_count)
            manner = Manner::Pinned;
        else if (expedition.used_own_short_rule)
            manner = Manner::Stepwise;
        else
            return best;
    }
}

} // namespace esokit::shtriped
