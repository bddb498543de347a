#pragma once

// Dots look like another language's concatenation, and differ from it in two ways: they join from the right, and the
// first element's type decides what joining is.

#include "sahutorepol/syntax/syntax_tree.hpp"

#include <optional>
#include <string>

namespace esokit::sahutorepol {

struct Misjoin {
    Range range;
    std::string cause;
    std::string meant; // What to write in the range to get the text as it reads.
};

// Finds dots that were surely meant to give their elements' text, in order, and do not.
// `destination` is the type that their value is converted to, or 0 if that is unknown.
std::optional<Misjoin> find_misjoin(const Node& join, const Source& source, char destination);

} // namespace esokit::sahutorepol
