#pragma once

#include "shtriped/analysis/resolved_program.hpp"

namespace esokit::shtriped {

// Adds what an editor looks up: the symbols, references, calls and tokens.
void build_index(const ResolvedProgram& program, Analysis& analysis);

} // namespace esokit::shtriped
