#pragma once

#include "pipe/runtime/program.hpp"

#include <string>

namespace esokit::pipe {

// A line per instruction: its address, its position in the source, and its parts.
std::string disassemble(const CompiledProgram& program);

} // namespace esokit::pipe
