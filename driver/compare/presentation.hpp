#pragma once

#include "driver/compare/series.hpp"

#include <string>

namespace esokit::compare {

// A table with a row for each run, then the failures, the outputs and their differences, then the conclusion.
std::string present_as_text(const Study& study);
// The totals of each row, then the inputs on which the runs part or fail (or all, if `verbose`), then the conclusion.
std::string present_as_text(const Series& series, bool verbose);

std::string present_as_json(const Study& study);
std::string present_as_json(const Series& series);

} // namespace esokit::compare
