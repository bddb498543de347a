#pragma once

#include "sts/runtime/program.hpp"

#include <string>

namespace esokit::sts {

// One line for each instruction, with the line of source that it came from.
std::string disassemble(const Unit& unit);

} // namespace esokit::sts
