#pragma once

// `compile` makes about one instruction for each command, in one pass over the text. `optimize` then rewrites that code
// in place, and asks loop_analysis.hpp which loops can leap. `disassemble` lists the result.

#include "common/quirks.hpp"
#include "esokit/limits.hpp"
#include "pipe/runtime/program.hpp"

namespace esokit::pipe {

enum class CodeStyle {
    Stepping, // A `Step` before every command.
    Plain,
    Optimized,
};

CompiledProgram compile(const SourcePtr& source, const QuirkSet& quirks, const Limits& limits, CodeStyle style);

} // namespace esokit::pipe
