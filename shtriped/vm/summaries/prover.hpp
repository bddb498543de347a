#pragma once

#include "shtriped/vm/summaries/summary.hpp"

namespace esokit::shtriped {

// For a function whose closure has no scope. It gives nothing if the function has an effect, has no loop to be spared,
// or is not summed up within a fixed amount of work.
std::optional<Summary> prove_summary(const Function& function, const Program& program, const Vector<Word>& globals,
                                     Meter& meter);

} // namespace esokit::shtriped
