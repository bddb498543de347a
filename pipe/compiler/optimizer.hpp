#pragma once

#include "pipe/runtime/program.hpp"

namespace esokit::pipe {

// Straightens jumps, merges neighbouring instructions, and puts a `Leap` before each loop that has a summary.
void optimize(CompiledProgram& program);

} // namespace esokit::pipe
