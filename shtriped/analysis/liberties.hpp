#pragma once

#include "common/analysis.hpp"
#include "common/printer.hpp"

namespace esokit::shtriped {

// As `Language::grant_liberties`.
void grant_liberties(const Analysis& analysis, Liberties& liberties);

} // namespace esokit::shtriped
