#pragma once

// Text to a tree. The Sanitizer takes out the comments and yields lines. The parser splits each into words, which are
// numbered in a table of Names, and nests the lines by their indents into a SyntaxTree.

#include "shtriped/syntax/sanitizer.hpp"
#include "shtriped/syntax/syntax_tree.hpp"

namespace esokit::shtriped {

// Throws a syntax error for the first fault.
SyntaxTree parse(const SourcePtr& source, Names& names);

// Adds each fault to the findings instead. A faulty line stays in the tree, marked as broken, with the words and the
// place that its writer most likely meant.
SyntaxTree parse(const SourcePtr& source, Names& names, Analysis& analysis, Vector<ByteRange>& comments);

// Whether these lines end inside a block comment or a definition that no empty line has closed.
bool needs_more_lines(std::string_view lines);

} // namespace esokit::shtriped
