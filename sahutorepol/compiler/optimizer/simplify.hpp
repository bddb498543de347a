#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

namespace esokit::sahutorepol {

// Removes what has no effect and a result that nothing reads, and then the registers that nothing uses. A value that
// only feeds itself round a loop stays, so a string that grows for ever still meets the memory limit.
void remove_dead_code(Draft& draft, const Facts& facts);
// Turns each cell that is only read and written into a register. Tells whether there was one.
bool promote_cells(Draft& draft);

} // namespace esokit::sahutorepol
