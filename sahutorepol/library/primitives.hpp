#pragma once

#include "sahutorepol/analysis/builtins.hpp"
#include "sahutorepol/runtime/runtime.hpp"

namespace esokit::sahutorepol {

// The code of a built-in. Its operands arrive already converted.
using Primitive = Word (*)(Runtime& runtime, Word first, Word second, Word third);

// In the order of `builtins()`.
std::span<const Primitive> primitives();

} // namespace esokit::sahutorepol
