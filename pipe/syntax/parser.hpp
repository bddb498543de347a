#pragma once

#include "common/quirks.hpp"
#include "pipe/syntax/syntax_tree.hpp"

#include <string_view>

namespace esokit::pipe {

constexpr std::size_t max_bracket_nesting = 100'000;

SyntaxTree parse(const SourcePtr& source, const QuirkSet& quirks);

// Whether more text could complete it: a bracket is open, and none is crossed or unmatched.
bool has_open_bracket(std::string_view text);

} // namespace esokit::pipe
