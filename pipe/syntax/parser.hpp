#pragma once

// Pipe's syntax is its brackets. `Scanner` turns text into nodes, and brackets.hpp finds the errors. A run needs only
// those two, so it never holds the nodes of a whole program; `parse` keeps them all, for the analysis.

#include "common/quirks.hpp"
#include "pipe/syntax/brackets.hpp"
#include "pipe/syntax/syntax_tree.hpp"

namespace esokit::pipe {

// Reports each error and goes on.
SyntaxTree parse(const SourcePtr& source, const QuirkSet& quirks, const ErrorReceiver& report);

} // namespace esokit::pipe
