#pragma once

#include "shtriped/runtime/program.hpp"

namespace esokit::shtriped {

// Picks the quickest form of each instruction, and lets the skipper look at loops that pass through the function.
void optimize(Function& function);

} // namespace esokit::shtriped
