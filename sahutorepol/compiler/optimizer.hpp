#pragma once

#include "sahutorepol/runtime/runtime.hpp"

namespace esokit::sahutorepol {

// Fuses neighbouring instructions.
void optimize(Function& function, Runtime& runtime);

} // namespace esokit::sahutorepol
