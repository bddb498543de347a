#pragma once

#include "sahutorepol/analysis/program.hpp"

namespace esokit::sahutorepol {

// Adds to the file's findings what would fail if it ran, and what would run but can hardly be meant.
void check_file(ParsedFile& file, Meter& meter, const QuirkSet& quirks);

} // namespace esokit::sahutorepol
