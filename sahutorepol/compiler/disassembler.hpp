#pragma once

#include "sahutorepol/runtime/code.hpp"

namespace esokit::sahutorepol {

// Lists each top level and each function that a program wrote.
std::string disassemble(const CodeStore& code);

} // namespace esokit::sahutorepol
