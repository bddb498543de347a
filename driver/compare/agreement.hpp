#pragma once

#include "driver/compare/run.hpp"
#include "tools/compare/difference.hpp"

#include <optional>

namespace esokit::compare {

// Unknown is for two runs that did not finish, and had not parted by then.
enum class Agreement { Same, Unknown, Different };

struct Comparison {
    Agreement agreement = Agreement::Same;
    std::optional<Difference> difference;
    bool endings_differ = false;
};

// A result is the output and the exit status. Messages are no part of it.
Comparison compare_runs(const Run& left, const Run& right);

} // namespace esokit::compare
