#pragma once

// Loop skipping: proving what a loop does, and jumping over its iterations. docs/loop-skipping.md has the method.
//
// The Explorer executes one iteration symbolically, over a SymbolicMemory, and collects the Path condition. The Solver
// turns that into a Rule for any number of iterations, made of Polynomials and Bounds. The Matcher applies a rule to
// the machine's state. The Skipper decides when all this is worth its time. vm/summaries/ uses the same explorer on
// whole calls.

#include "shtriped/vm/skipping/matcher.hpp"

namespace esokit::shtriped {

struct SearchResult;

// What the skipper remembers of the loop in one frame. Time is counted in calls.
struct LoopProfile {
    // The machine visits the skipper at a header once the function's threshold has passed since this time.
    std::int64_t since = 0;
    std::uint8_t visits = 0;
    std::uint8_t misses = 0;         // Visits in a row that skipped nothing.
    std::uint8_t visits_to_wait = 0; // Before the next search for a rule.
    std::uint8_t searches = 0;       // Since the last that found one.
    std::uint8_t long_searches = 0;
    std::uint8_t top_level = 0; // Of the rules that it has used lately.
    std::uint8_t skips_below_top = 0;
    std::uint8_t discount_bits : 4 = 0; // The budget is charged for a search's work shifted right by this.
    bool wants_long_search : 1 = false;
    bool has_just_skipped : 1 = false; // By a rule of the top level.
};

// Decides when to search for a rule and when to use one. Nothing here bears on what a program does, only on its speed.
//
// Searches are paid for from one budget, which grows as the program runs. So a program with nothing to skip loses a
// small, fixed share of its time. A search costs less the more it stands to gain, and nothing if its rule pays at once.
class Skipper {
public:
    Skipper(const Program& program, Heap& heap, Meter& meter) : program_(program), heap_(heap), meter_(meter) {}

    // May move the header many iterations on. Gives the new time.
    std::int64_t visit(const LoopHeader& header, LoopProfile& profile, std::int64_t now);
    // Lets the budget grow for work that the clock did not count, given in calls that would take as long.
    void add_time(std::int64_t calls) { uncounted_time_ += calls; }
    // How many iterations have been skipped since this was last asked. It is a large number while the search
    // goes on in a loop that is too long to run.
    std::int64_t take_savings(std::int64_t now);
    std::uint64_t skip_count() const { return skip_count_; }
    std::uint64_t endless_count() const { return endless_count_; }

private:
    struct Choice {
        Rule* rule = nullptr;
        TripCount trips;
        bool is_known = false; // Some rule holds here, even if it is not worth using.
    };

    Choice choose_rule(const LoopHeader& header);
    bool can_afford(std::int64_t work, const LoopProfile& profile, std::int64_t now) const;
    bool try_to_learn(const LoopHeader& header, LoopProfile& profile, std::int64_t now);
    std::int64_t learn(const LoopHeader& header, LoopProfile& profile, std::int64_t most_work);
    SearchResult search(const LoopHeader& header, std::int64_t most_work, std::int64_t& work_done);
    void wait_after_miss(const LoopHeader& header, LoopProfile& profile, std::int64_t now) const;

    const Program& program_;
    Heap& heap_;
    Meter& meter_;
    RuleBook book_;
    Matcher matcher_;
    std::int64_t spent_ = 0; // Of the budget.
    std::int64_t uncounted_time_ = 0;
    // After a long search has failed, the program runs for a while: its loop may end, or settle into its period.
    std::int64_t next_long_search_ = 0;
    // A loop that cannot afford its next longer search starts again with the shortest, but not before this time.
    std::int64_t next_restart_ = 0;
    // From the latest search that was cut short, by the depth of its frame: nested loops must not overwrite each
    // other's.
    std::array<Vector<Integer>, 16> first_values_;
    std::int64_t savings_ = 0;
    std::int64_t searching_until_ = 0;
    std::uint64_t skip_count_ = 0;
    std::uint64_t endless_count_ = 0;
};

} // namespace esokit::shtriped
