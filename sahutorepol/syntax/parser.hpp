#pragma once

#include "sahutorepol/syntax/syntax_tree.hpp"

namespace esokit::sahutorepol {

// These two throw syntax errors, and give the parser's warnings to the host.
SyntaxTree parse(const SourcePtr& source, Host& host);
// A REPL entry: instructions, or one expression.
SyntaxTree parse_entry(const SourcePtr& source, Host& host);

// Whether the text is valid so far, but has a block without its `do`.
bool ends_inside_block(std::string_view text);

} // namespace esokit::sahutorepol
