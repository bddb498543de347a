#pragma once

#include "pipe/runtime/instructions.hpp"
#include "pipe/runtime/leap.hpp"

#include <optional>
#include <span>

namespace esokit::pipe {

// `body` ends with the jump back to its start. It has a summary if it is straight, does no input or output, and each
// value that it pushes or tests moves by a fixed amount per round or is copied from a stack that it drains.
std::optional<LoopSummary> summarise_loop(std::span<const Instruction> body);

} // namespace esokit::pipe
