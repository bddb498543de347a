#pragma once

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
