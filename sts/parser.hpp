#pragma once

#include "sts/syntax_tree.hpp"

#include <string_view>

namespace esokit::sts {

SyntaxTree parse(const SourcePtr& source);

// Whether the text ends inside brackets or a string, or with a continued line.
bool is_unfinished(std::string_view lines);

// Adds a note if the span's line holds a character that only looks like a plain one.
void note_lookalike(Diagnostic& diagnostic, Span span);

} // namespace esokit::sts
