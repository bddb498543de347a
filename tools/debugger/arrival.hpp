#pragma once

#include "common/machine.hpp"
#include "common/memory/memory.hpp"

#include <string>

namespace esokit::inspect {

// A step, as the debugger's stopping rules see it.
struct Arrival {
    Span span;
    std::size_t line = 0;
    std::size_t depth = 0;
    std::string function;
    bool starts_line = false; // A line may hold many steps, and calls that return to it.
    bool starts_function = false;
};

class ArrivalTracker {
public:
    // Must see every step of a run.
    const Arrival& advance(const Machine& machine, Span span);
    const Arrival& last() const { return last_; }

private:
    // The spans are only compared, never read: their sources may be gone.
    struct FrameVisit {
        std::size_t function_hash = 0;
        Span first_step;
        std::size_t line = 0;
        Span first_on_line;
    };

    Arrival last_;
    Deque<FrameVisit> visits_; // By depth, and so metered.
};

} // namespace esokit::inspect
