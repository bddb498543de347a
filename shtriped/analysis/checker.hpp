#pragma once

#include "shtriped/analysis/resolved_program.hpp"

namespace esokit::shtriped {

// Adds a warning for each line of the given files that is sure to be an error if it runs.
void check(const ResolvedProgram& program, Analysis& analysis);

} // namespace esokit::shtriped
