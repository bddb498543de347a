#pragma once

#include "sahutorepol/runtime/runtime.hpp"

namespace esokit::sahutorepol {

// Lists each top level and each function that a program wrote, and all optimized code.
std::string disassemble(const CodeStore& code);
// Optimizes each function and outermost loop with what is known before anything runs.
void optimize_for_listing(Runtime& runtime);

} // namespace esokit::sahutorepol
