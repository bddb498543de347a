#pragma once

#include "sts/quirks.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <optional>
#include <string_view>

namespace esokit::sts {

SyntaxTree parse(const SourcePtr& source, const Quirks& quirks = {});

// Whether the text ends inside brackets or a string, or with a continued line.
bool is_unfinished(std::string_view lines);

// Adds a note if the text holds a character that only looks like a plain one.
void note_lookalike(Diagnostic& diagnostic, std::string_view text);

// For a bare word with a character that was surely meant to separate or to quote. It may hold any other.
std::optional<Diagnostic> lookalike_warning(const SyntaxTree& tree, NodeId node);

} // namespace esokit::sts
