#pragma once

#include "common/host/host.hpp"
#include "shtriped/runtime/program.hpp"

namespace esokit::shtriped {

// Warns, in the order of the source, of each line that is sure to be an error if it runs.
// The program must have been compiled without optimisation.
void check(const Program& program, Host& host);

} // namespace esokit::shtriped
