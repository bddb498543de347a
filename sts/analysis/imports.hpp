#pragma once

#include "common/host/host.hpp"

#include <string_view>

namespace esokit::sts {

// Looks in the working folder, beside the importing file, in the -I folders, then in the standard library.
// Null if it is nowhere.
SourcePtr find_script(Host& host, std::string_view name, std::string_view importing_file);

// The part of a path up to its last `/`, if it has one.
inline std::string_view folder_of(std::string_view path) {
    return path.substr(0, path.rfind('/') + 1);
}

} // namespace esokit::sts
