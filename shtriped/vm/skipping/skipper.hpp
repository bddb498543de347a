#pragma once

#include "shtriped/vm/skipping/match.hpp"

namespace esokit::shtriped {

struct Discovery;

// What the skipper remembers of the loop in one frame. Time is counted in calls.
struct Watch {
    // The machine visits the skipper at a head once the function's patience has passed since this time.
    std::int64_t since = 0;
    std::uint8_t visits = 0;
    std::uint8_t misses = 0;         // Visits in a row that skipped nothing.
    std::uint8_t visits_to_wait = 0; // Before the next attempt at a proof.
    std::uint8_t attempts = 0;       // Since the last that paid.
    std::uint8_t long_attempts = 0;
    std::uint8_t top_level = 0; // Of the rules that it has used lately.
    std::uint8_t skips_below_top = 0;
    bool wants_long_attempt : 1 = false;
    bool seems_vast : 1 = false;
    bool has_just_skipped : 1 = false; // By a rule of the top level.
};

// Decides when to look for a rule and when to use one. Nothing here bears on what a program does, only on its speed.
//
// Proofs are paid for from funds that grow as the machine runs, and a proof that pays is refunded. So a program with
// nothing to skip loses a small, fixed share of its time, however its loops are built.
class Skipper {
public:
    Skipper(const Program& program, Heap& heap, Meter& meter) : program_(program), heap_(heap), meter_(meter) {}

    // May move the head many rounds on. Gives the new time.
    std::int64_t visit(const Head& head, Watch& watch, std::int64_t now);
    std::uint64_t skip_count() const { return skip_count_; }

private:
    struct Choice {
        Rule* rule = nullptr;
        Reach reach;
        bool is_known = false; // Some rule holds here, even if it is not worth using.
    };
    // In the units of a Budget.
    struct Fund {
        std::int64_t balance;
        std::int64_t calls_per_unit_earned;
        std::int64_t paid_until = 0;

        bool covers(std::int64_t stake, std::int64_t now);
    };

    Choice choose_rule(const Head& head);
    bool try_to_learn(const Head& head, Watch& watch, std::int64_t now);
    bool try_long_attempt(const Head& head, Watch& watch, std::int64_t now);
    void learn(const Head& head, Watch& watch, std::int64_t stake, Fund& fund, std::int64_t now);
    Discovery explore(const Head& head, std::int64_t stake, Fund& fund);
    void wait_after_miss(const Head& head, Watch& watch, std::int64_t now) const;

    const Program& program_;
    Heap& heap_;
    Meter& meter_;
    RuleBook book_;
    Match match_;
    // After a long attempt has failed, the program gets a turn: its loop may end, or settle into its period.
    std::int64_t next_long_attempt_ = 0;
    // While a fund saves up for a high stake, the lower ones are tried again each time the run has doubled in length.
    std::int64_t next_restart_ = 0;
    std::uint64_t skip_count_ = 0;
    // They are apart so that no kind of attempt can starve another.
    Fund young_loops_{40'000, 256};
    Fund old_loops_{100'000, 256};
    Fund long_attempts_{700'000, 128};
    Fund vast_loops_{24'000'000, 16};  // For long attempts at a loop that could not be run to its end anyway.
    Fund discoveries_{2'000'000, 256}; // Refunds an attempt that found a rule which has yet to pay.
};

} // namespace esokit::shtriped
