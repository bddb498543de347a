#pragma once

#include "common/machine.hpp"
#include "common/memory/memory.hpp"

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace esokit::inspect {

struct Change {
    std::string name;
    std::optional<std::string> value; // Unset when the name has gone.
};

// Tells what each step changed. Before a step it samples the variables in the step's footprint, and afterwards it looks
// at those again. A step that makes a call has more to do when that returns, so its samples wait on a stack until then.
// A shared variable may change without being named, so the most recently named of those are looked at too.
class StateWatcher {
public:
    // Since the last look. Unless the run is over, the machine is before a step, which is sampled for the next look.
    std::vector<Change> look(const Machine& machine, bool is_over);

private:
    // A value's hash, and which variable had it.
    struct Reading {
        std::size_t hash = 0; // 0 if the name meant nothing.
        std::uintptr_t identity = 0;
        bool is_local = false;

        static Reading of(const std::optional<Binding>& binding);
    };

    // Times count the looks.
    struct History {
        std::uint64_t sampled_at = 0;
        std::uint64_t judged_at = 0;
        std::uint64_t reported_at = 0;
        Reading reported;
    };
    using Name = std::pair<const std::string, History>;

    struct Sample {
        Name* name;
        std::size_t depth;
        std::uint64_t time;
        Reading reading;
    };

    struct Shared {
        Name* name;
        std::size_t depth; // The least at which it was named.
        Reading reading;
    };

    class Look;

    static constexpr std::size_t most_shared = 64; // This bounds the cost of a step.

    std::unordered_map<std::string, History> names_;
    Deque<Sample> samples_;      // It grows with the depth of calls, so it is metered.
    std::vector<Shared> shared_; // The most recently named is last.

    // Of the last look.
    std::uint64_t time_ = 0;
    std::size_t depth_ = 0;
    std::string function_;
    Footprint::Reach reach_ = Footprint::Reach::Named;
};

} // namespace esokit::inspect
