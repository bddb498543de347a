#pragma once

#include "common/host/host.hpp"

#include <string>
#include <string_view>

namespace esokit::sts {

// Looks in the working folder, beside the importing file, in the -I folders, then in the standard library.
// Null if it is nowhere.
SourcePtr find_script(Host& host, std::string_view name, std::string_view importing_file);

// What `relimport` imports: the file of this name beside a script, or beside its target if the script is a link.
std::string path_beside(Host& host, std::string_view script, std::string_view name);

} // namespace esokit::sts
