#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::inspect {

// Gives the names that may come at the end of this start of a line.
using NameSource = std::function<std::vector<std::string>(std::string_view line)>;

struct Completion {
    std::string addition;             // What all the matches go on with.
    std::vector<std::string> matches; // Sorted.
};

// Completes the last word of the line, or else the longest end of it that follows punctuation, as `$na` does.
Completion complete(std::string_view line, std::vector<std::string> names);

} // namespace esokit::inspect
