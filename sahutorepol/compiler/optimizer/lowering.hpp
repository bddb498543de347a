#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

namespace esokit::sahutorepol {

// Makes the function that runs in place of `plain`, or of one loop of it if it is a top level. That adds slots to its
// module, which moves them.
Function& lower(Draft draft, const Function& plain, CodeStore& code, const Facts& facts);

} // namespace esokit::sahutorepol
