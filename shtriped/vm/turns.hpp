#pragma once

#include <algorithm>
#include <cstdint>

namespace esokit::shtriped {

// When the optimisations set in. It bears on speed alone. Tests lower these, so that small programs reach them all.
struct Tuning {
    std::int64_t calls_before_summary = 128;       // Of one function.
    std::int64_t calls_before_specializing = 8192; // In all.
    std::int64_t interpreted_turn = 1024;          // In calls.
    std::int64_t shortest_specialized_turn = 4096; // In iterations.
    std::int64_t longest_specialized_turn = 1 << 24;
};

// Shares the time between specialized code, which is quick, and the interpreter, which alone can skip loops. They take
// turns. Specialized turns grow while skipping gains little, and are left out while it gains more than they would.
// Time is the interpreter's, counted in calls.
class Turns {
public:
    Turns(const Tuning& tuning, bool is_optimizing)
        : tuning_(tuning), next_(is_optimizing ? tuning.calls_before_specializing : INT64_MAX),
          pause_(tuning.interpreted_turn), length_(tuning.shortest_specialized_turn) {}

    bool is_due(std::int64_t now) const { return now >= next_; }

    // For how many iterations specialized code may run now. `savings` are the iterations that have been skipped
    // since this was last asked.
    std::int64_t grant(std::int64_t now, std::int64_t savings) {
        constexpr std::int64_t savings_per_call_to_compete = 8;
        if (left_ > 0) return left_;
        if (savings > savings_per_call_to_compete * pause_) {
            length_ = tuning_.shortest_specialized_turn;
            next_ = now + pause_;
            return 0;
        }
        credit_ = most_credit;
        left_ = length_;
        length_ = std::min(2 * length_, tuning_.longest_specialized_turn);
        return left_;
    }

    // A turn may take many runs, as each ends when its call returns. It is cut short if they achieve too little.
    void record_run(std::int64_t now, std::int64_t iterations) {
        constexpr std::int64_t cost_of_run = 4, iterations_per_interpreted_call = 512;
        left_ -= iterations;
        credit_ = std::min(credit_ + iterations - cost_of_run, most_credit);
        if (credit_ < 0) return cut_short(now, 0);
        if (left_ > 0) return;
        pause_ = std::max(tuning_.interpreted_turn, length_ / iterations_per_interpreted_call);
        next_ = now + pause_;
    }

    // Each time in a row, the interpreter goes on for twice as long, and for no less than `calls`.
    void cut_short(std::int64_t now, std::int64_t calls) {
        left_ = 0;
        pause_ = std::min(2 * pause_, 1024 * tuning_.interpreted_turn);
        next_ = now + std::max(pause_, calls);
    }

private:
    static constexpr std::int64_t most_credit = 1024;

    Tuning tuning_;
    std::int64_t next_;       // When a specialized turn starts.
    std::int64_t pause_;      // The length of the interpreter's turn.
    std::int64_t length_;     // Of the next specialized turn.
    std::int64_t left_ = 0;   // Of the present one.
    std::int64_t credit_ = 0; // What its runs have gained lately, in iterations.
};

} // namespace esokit::shtriped
