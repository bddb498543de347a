#pragma once

#include "sts/analysis/declarations.hpp"

namespace esokit::sts::analysis {

// Adds the symbols, which it takes out of the bindings, and one reference for each mention.
void resolve(Declarations& declarations, Analysis& result);

} // namespace esokit::sts::analysis
