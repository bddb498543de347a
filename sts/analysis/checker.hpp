#pragma once

#include "sts/analysis/declarations.hpp"

namespace esokit::sts::analysis {

// Adds the findings: the errors of all files, and the warnings of those given.
void check(const Declarations& declarations, Host& host, Analysis& result);

} // namespace esokit::sts::analysis
