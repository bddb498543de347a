#pragma once

#include "driver/compare/run.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace esokit::compare {

// The first place where two outputs part.
struct Difference {
    std::size_t offset; // In bytes, from 0.
    std::size_t line;   // From 1.
    std::size_t column; // From 1, in characters.
    // That line of each, made visible, and how many characters of them come before the place.
    std::string left;
    std::string right;
    std::size_t mark;
};

std::optional<Difference> first_difference(std::string_view left, std::string_view right);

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
