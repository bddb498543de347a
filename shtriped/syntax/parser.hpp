#pragma once

#include "shtriped/syntax/syntax_tree.hpp"

namespace esokit::shtriped {

// Throws a syntax error for the first fault.
SyntaxTree parse(const SourcePtr& source, Names& names);

// Whether these lines end inside a block comment or a definition that no empty line has closed.
bool needs_more_lines(std::string_view lines);

} // namespace esokit::shtriped
