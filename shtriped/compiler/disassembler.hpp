#pragma once

#include "shtriped/runtime/program.hpp"

#include <string>

namespace esokit::shtriped {

// The functions from number `first` on, each with a line per instruction.
std::string disassemble(const Program& program, std::size_t first);

} // namespace esokit::shtriped
