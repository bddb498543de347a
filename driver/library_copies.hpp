#pragma once

#include "common/source.hpp"

#include <string>

namespace esokit {

// The standard libraries are built in, but an editor or another implementation needs a file. This gives the path of a
// read-only copy in the user's cache folder, which it makes if need be. Empty if it cannot.
std::string copy_of_library(const Source& library);

} // namespace esokit
