#pragma once

#include "common/source.hpp"

#include <string_view>

namespace esokit {

// The folder in which the files built in from stdlib/ appear to be, in import paths and in messages.
constexpr std::string_view standard_library_folder = "<stdlib>/";

// `name` is a path below stdlib/. Null if there is no such file.
SourcePtr standard_library_file(std::string_view name);

} // namespace esokit
