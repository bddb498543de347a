#pragma once

#include "common/host/meter.hpp"
#include "pipe/syntax/syntax_tree.hpp"

namespace esokit::pipe {

// Warns of commands that can never run, and of a `~` that does nothing.
void check_tree(const SyntaxTree& tree, Meter& meter, Analysis& analysis);

} // namespace esokit::pipe
