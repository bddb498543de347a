#pragma once

#include "common/machine.hpp"

namespace esokit::sahutorepol {

// Warns, through the host and in the order of the text, of what would fail if it ran.
void check_file(const SourcePtr& file, Host& host, const QuirkSet& quirks);

} // namespace esokit::sahutorepol
