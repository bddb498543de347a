#pragma once

#include "driver/compare/study.hpp"

#include <string>

namespace esokit::compare {

// A table with a row for each run, then the failures and differences, then the conclusion.
std::string present_as_text(const Study& study);
std::string present_as_json(const Study& study);

} // namespace esokit::compare
