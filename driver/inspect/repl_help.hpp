#pragma once

#include "tools/program.hpp"

#include <string>
#include <string_view>

// The REPL's help on the language. It comes from the analysis, and so reads as an editor's hover does.
namespace esokit::inspect {

// A line for each built-in, then an empty one.
std::string list_built_ins(const Program& program, const HostSettings& settings);
// A built-in, or what `entries` define or import. An unknown name is a usage error.
std::string describe_name(const Program& program, const HostSettings& settings, std::string_view entries,
                          std::string_view name);

} // namespace esokit::inspect
