#pragma once

#include "tools/tracer/profiler.hpp"

#include <string>

namespace esokit::inspect {

// The source, with each line's count and share beside it. Where a line's steps did not all run equally often, their
// counts follow it by column.
std::string profile_text(const Profiler& profiler, bool colour);
// An object per line of source.
std::string profile_json_lines(const Profiler& profiler);

} // namespace esokit::inspect
