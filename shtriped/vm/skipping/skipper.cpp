#include "shtriped/vm/skipping/skipper.hpp"

#include "common/error.hpp"
#include "shtriped/vm/skipping/explorer.hpp"

namespace esokit::shtriped {
namespace {

constexpr std::int64_t at_once = INT64_MIN / 2;
constexpr std::int64_t never = INT64_MAX / 2;
constexpr std::int64_t most_savings = INT32_MAX;
constexpr std::int64_t highest_threshold = 1024;
constexpr std::int64_t calls_per_skip = 16;
constexpr std::uint8_t visits_of_old_loop = 24;
constexpr std::uint8_t most_visits_between_searches = 16;

// Work is in the units of a WorkLimit.
constexpr std::int64_t opening_budget = 32'768;
constexpr std::int64_t calls_per_unit_earned = 48;
constexpr std::int64_t short_search = 4096;
// Each long search of a loop may do four times the work of the one before, up to this many times.
constexpr int long_search_lengths = 6;
// A search that finds a rule is charged this much less, even if the rule has yet to pay.
constexpr int new_rule_discount_bits = 4;
constexpr std::uint8_t most_discount_bits = 8;
// At most, in a loop whose iterations a search could get through.
constexpr std::int64_t calls_between_visits = 65'536;

// Judges how far a loop has to go by how little a large value has fallen between two searches. With under 2^24 times
// that to go it can be run to its end, and with over 2^40 it can only be skipped.
std::uint8_t discount_bits_for(std::span<const Integer> before, std::span<const Integer> now) {
    constexpr std::size_t near = 24, far = near + 2 * most_discount_bits;
    std::size_t bits_to_go = near;
    for (std::size_t index = 0; index < std::min(before.size(), now.size()); ++index) {
        if (now[index].sign() <= 0 || now[index] >= before[index]) continue;
        const std::size_t left = now[index].bit_length(), fall = (before[index] - now[index]).bit_length();
        if (left > bits_to_go + fall) bits_to_go = std::min(left - fall, far);
    }
    return static_cast<std::uint8_t>((bits_to_go - near) / 2);
}

// The top level is forgotten when its rules have not come up for a while.
bool reaches_top_level(LoopProfile& profile, const Rule& rule) {
    constexpr std::uint8_t most_skips_below_top = 64;
    if (rule.level < profile.top_level && ++profile.skips_below_top < most_skips_below_top) return false;
    profile.top_level = static_cast<std::uint8_t>(std::min<std::size_t>(rule.level, UINT8_MAX));
    profile.skips_below_top = 0;
    return true;
}

} // namespace

std::int64_t Skipper::visit(const LoopHeader& header, LoopProfile& profile, std::int64_t now) {
    const bool is_old = profile.visits == visits_of_old_loop;
    if (!is_old) ++profile.visits;
    if (profile.discount_bits == most_discount_bits && profile.wants_long_search)
        searching_until_ = now + calls_between_visits;
    Choice choice = choose_rule(header);
    // A header in the middle of a stretch that a rule covers would not come again, so no longer period starts there.
    const bool is_good_start =
        !choice.is_known || (profile.visits > 4 && profile.has_just_skipped) || (is_old && !choice.rule);
    if (profile.visits_to_wait > 0)
        --profile.visits_to_wait;
    else if (is_good_start && try_to_learn(header, profile, now))
        choice = choose_rule(header);
    if (choice.trips.is_endless) profile.since = never;
    if (profile.since == never) {
        ++endless_count_;
        return now;
    }

    profile.has_just_skipped = choice.rule != nullptr && reaches_top_level(profile, *choice.rule);
    if (choice.rule == nullptr) {
        wait_after_miss(header, profile, now);
        return now;
    }
    matcher_.apply(*choice.rule, header, choice.trips.iterations, heap_);
    book_.note_use(*choice.rule);
    ++skip_count_;
    savings_ = std::min<Integer>(choice.trips.iterations + savings_, most_savings).small();
    header.function->threshold -= (header.function->threshold + 2) / 4;
    profile.since = at_once;
    profile.misses = 0;
    return now + calls_per_skip;
}

std::int64_t Skipper::take_savings(std::int64_t now) {
    const std::int64_t savings = std::exchange(savings_, 0);
    return now < searching_until_ ? most_savings : savings;
}

Skipper::Choice Skipper::choose_rule(const LoopHeader& header) {
    bool is_known = false;
    for (const auto& rule : book_.rules_of(*header.function)) {
        TripCount trips = matcher_.attempt(*rule, header);
        if (trips.is_endless || rule->is_worth(trips)) return {rule.get(), std::move(trips), true};
        is_known |= !trips.iterations.is_zero();
    }
    return {nullptr, {}, is_known};
}

void Skipper::wait_after_miss(const LoopHeader& header, LoopProfile& profile, std::int64_t now) const {
    constexpr int misses_without_waiting = 4, most_misses = 20;
    std::int64_t& threshold = header.function->threshold;
    threshold = std::min(threshold + 1, highest_threshold);
    if (profile.misses < most_misses) ++profile.misses;
    if (profile.misses <= misses_without_waiting) {
        profile.since = at_once;
        return;
    }
    // The uneven part keeps the visits from falling in step with a period of the loop.
    const std::int64_t rules = std::ssize(book_.rules_of(*header.function));
    const std::int64_t wait = (std::int64_t{1} << profile.misses / 2) * (1 + rules / 4);
    profile.since = now - threshold + wait + now / 7 % wait;
}

// So that lesser loops cannot starve them, the budget may be overdrawn for a loop that is too long to run, and a little
// for the two searches that show whether an old loop is one.
bool Skipper::can_afford(std::int64_t work, const LoopProfile& profile, std::int64_t now) const {
    const bool is_unjudged = profile.visits == visits_of_old_loop && profile.searches < 2;
    const std::int64_t overdraft = profile.discount_bits > 0 ? 4 * opening_budget : is_unjudged ? opening_budget : 0;
    const std::int64_t balance = opening_budget + (now + uncounted_time_) / calls_per_unit_earned - spent_;
    return work >> profile.discount_bits <= balance + overdraft;
}

bool Skipper::try_to_learn(const LoopHeader& header, LoopProfile& profile, std::int64_t now) {
    if (profile.visits == visits_of_old_loop && profile.wants_long_search) {
        if (now < next_long_search_) return false;
        const std::int64_t most_work = short_search << 2 * (1 + profile.long_searches % long_search_lengths);
        if (can_afford(most_work, profile, now)) {
            if (profile.long_searches < UINT8_MAX) ++profile.long_searches;
            next_long_search_ = now + learn(header, profile, most_work) / 4;
            return true;
        }
        if (now < next_restart_) return false; // It saves up.
        profile.long_searches = 0;
        next_restart_ = 2 * now;
    }
    if (!can_afford(short_search, profile, now)) return false;
    learn(header, profile, short_search);
    return true;
}

// Gives the work that was done in vain.
std::int64_t Skipper::learn(const LoopHeader& header, LoopProfile& profile, std::int64_t most_work) {
    std::int64_t work = 0;
    SearchResult result = search(header, most_work, work);
    if (result.is_endless) profile.since = never;
    profile.wants_long_search = result.was_cut_short;
    if (profile.long_searches >= long_search_lengths) {
        profile.discount_bits = 0; // Every length has been tried.
    } else if (result.was_cut_short) {
        Vector<Integer>& before = first_values_[header.depth_room % first_values_.size()];
        profile.discount_bits =
            std::max<std::uint8_t>(profile.discount_bits, discount_bits_for(before, result.first_values)) & 0xF;
        before = std::move(result.first_values);
    }
    if (profile.searches < most_visits_between_searches) ++profile.searches;

    const std::int64_t charge = work >> profile.discount_bits;
    if (result.rule && book_.add(*header.function, std::move(*result.rule))) {
        if (result.gain <= 16 * work) spent_ += charge >> new_rule_discount_bits;
        profile.visits_to_wait = profile.searches = 1;
        profile.long_searches = 0;
        return 0;
    }
    spent_ += charge;
    if (!result.was_cut_short)
        header.function->threshold = std::min(header.function->threshold * 5 / 4 + 1, highest_threshold);
    profile.visits_to_wait = profile.searches;
    return work;
}

SearchResult Skipper::search(const LoopHeader& header, std::int64_t most_work, std::int64_t& work_done) {
    SearchResult best;
    MachineStateReader reader(header);
    for (Strategy strategy = Strategy::General;;) {
        SearchContext context{program_, book_, meter_, strategy, WorkLimit(most_work, meter_)};
        try {
            SearchResult found = Explorer::explore_loop(context, reader, *header.function);
            const bool is_better = found.is_endless || found.gain >= best.gain;
            if (is_better && (strategy != Strategy::Stepwise || !found.was_cut_short)) best = std::move(found);
        } catch (const Error& error) {
            rethrow_unless_out_of_memory(error, meter_);
        }
        work_done += context.work.done();
        if (!best.was_cut_short || strategy == Strategy::Stepwise) return best;
        if (strategy == Strategy::General && context.met_small_count)
            strategy = Strategy::ConcreteCounts;
        else if (context.used_own_short_rule)
            strategy = Strategy::Stepwise;
        else
            return best;
    }
}

} // namespace esokit::shtriped
