#pragma once

// From text to a tree. The scanner cuts the text into lexemes, and the parser nests them by their brackets in one pass
// that stops at the first fault. Only then does `repair` guess what the author meant, and the same builder makes a tree
// of its lexemes. So a correct script pays nothing for recovery, and a run blames the same place as `check`.

#include "sts/quirks.hpp"
#include "sts/syntax/scanner.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <optional>
#include <string_view>

namespace esokit::sts {

// Throws the first error.
SyntaxTree parse(const SourcePtr& source, const Quirks& quirks = {});

struct PartialTree {
    SyntaxTree tree;       // With `Error` nodes if there are faults, and then of any depth.
    Vector<Lexeme> trivia; // The comments and the brackets, in order.
    Vector<Lexeme> faults; // In order.
};

PartialTree parse_partly(const SourcePtr& source, const Quirks& quirks);
// What to say of one of those faults.
Error describe_fault(const Source& source, Lexeme fault);

// Whether the text ends inside brackets or a string, or with a continued line.
bool is_unfinished(std::string_view lines);
// How many levels to indent the line after these: one for each line whose brackets are open or that is continued.
std::size_t indent_after(std::string_view lines);

// Adds a note if the text holds a character that only looks like a plain one.
void note_lookalike(Diagnostic& diagnostic, std::string_view text);

// For a bare word with a character that was surely meant to separate or to quote. It may hold any other.
std::optional<Diagnostic> lookalike_warning(const SyntaxTree& tree, NodeId node);

} // namespace esokit::sts
