#pragma once

// Code whose names are all known, and that does not do what it says:
//
//   a value in the body of an `if`, where the `if` gives only whether its body ran
//   a comparison of two types, which is always 0
//   a change to a copy, which nothing keeps
//   an operator after a variable, which is then taken for the action
//
// Each is judged from the text alone, and passed over where the author may have meant it.

#include "sts/analysis/declarations.hpp"
#include "sts/analysis/habits.hpp"

#include <functional>

namespace esokit::sts::analysis {

// Takes the place, and a whole message with its fix.
using PitfallReport = std::function<void(NodeId, const Advice&)>;

// The tree has no syntax errors.
void find_pitfalls(const Declarations& declarations, const LinkedTree& links, Meter& meter,
                   const PitfallReport& report);

} // namespace esokit::sts::analysis
