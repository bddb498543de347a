#pragma once

#include "common/host/host.hpp"

#include <array>

namespace esokit::sahutorepol {

constexpr std::array<std::string_view, 2> standard_libraries{"math", "strmod"};

// `name` is a library's name, in the file that takes from it. Null if there is no such library.
SourcePtr find_library(Host& host, Span name);
// Whether it names the library of primitives, which only the standard library can take from.
bool names_primitives(Span name);
bool is_same_file(const Source& left, const Source& right);

} // namespace esokit::sahutorepol
