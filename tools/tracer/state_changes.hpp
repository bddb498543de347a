#pragma once

#include "common/machine.hpp"

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace esokit::inspect {

struct Change {
    std::string name;
    std::optional<std::string> value; // Unset when the name has gone.
};

// Tells what differs in the innermost frame's view from one look to the next.
class StateWatcher {
public:
    std::vector<Change> look(const Machine& machine);

private:
    struct View {
        std::size_t depth = 0;
        std::string frame_name;
        std::unordered_map<std::string, std::string> values;

        bool has(const Binding& binding) const;
    };

    const View* caller_at(std::size_t depth);

    View last_;
    // As each waiting frame last looked, so that a return does not report all the caller's variables as new.
    std::deque<View> callers_;
};

} // namespace esokit::inspect
