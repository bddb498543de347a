#pragma once

#include "sahutorepol/syntax/lexer.hpp"
#include "sahutorepol/syntax/syntax_tree.hpp"

namespace esokit::sahutorepol {

// What can be made of a statement that the grammar refused: a broken node that still declares what the statement
// meant to, and that holds its valid names and its calls. A header's node has yet to get its Block.
Node salvage(std::span<const Lexeme> statement, const Source& source);

} // namespace esokit::sahutorepol
