#pragma once

// The code of the built-ins that analysis/builtins.hpp declares: `primitives` has the types' own, and
// `standard_library` what `math` and `strmod` need and the language cannot express. `quick_forms` has the usual case
// of the busiest ones again, small enough to stand in the evaluator's loop.
//
// None calls back into the program. One that is fished gives the bare value, which the compiler wraps.

#include "sahutorepol/analysis/builtins.hpp"
#include "sahutorepol/runtime/runtime.hpp"

namespace esokit::sahutorepol {

// Its operands arrive already converted.
using Primitive = Word (*)(Runtime& runtime, Word first, Word second, Word third);

#define ESOKIT_DECLARATION(code, ...) Word code(Runtime&, Word, Word, Word);
ESOKIT_SAHUTOREPOL_BUILTINS(ESOKIT_DECLARATION)
#undef ESOKIT_DECLARATION

// In the order of `builtins()`.
std::span<const Primitive> primitives();
std::uint8_t index_of(Primitive primitive);

} // namespace esokit::sahutorepol
