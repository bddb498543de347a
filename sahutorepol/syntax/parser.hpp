#pragma once

// Text to a tree.
//
// The parser takes the text line by line. `indentation` checks each indent, `grammar` reads each statement, and
// `tree_builder` turns what the grammar matches into the nodes of `syntax_tree` and pairs each `do` with its block.
// `name` and `literals` hold the rules for single words.
//
// A run stops at the first error. For analysis the parser goes on: `lexer` finds the end of the broken statement, and
// `salvage` keeps what it declares and names, so that one mistake gives one error.

#include "common/host/host.hpp"
#include "sahutorepol/syntax/syntax_tree.hpp"

namespace esokit::sahutorepol {

// These two throw the first syntax error, and give the parser's warnings to the host.
SyntaxTree parse(const SourcePtr& source, Host& host);
// A REPL entry: instructions, or one expression.
SyntaxTree parse_entry(const SourcePtr& source, Host& host);
// One expression and nothing else.
SyntaxTree parse_expression(const SourcePtr& source);

// Always gives a tree, and adds the errors and warnings to `findings`.
SyntaxTree parse_with_recovery(const SourcePtr& source, std::vector<Analysis::Finding>& findings);

// Throws the first syntax error that is not in an indent.
void check_all_but_indents(const Source& source);

// Whether the text is valid so far, but has a block without its `do`.
bool ends_inside_block(std::string_view text);

} // namespace esokit::sahutorepol
