#pragma once

#include "common/memory/memory.hpp"
#include "sts/syntax/scanner.hpp"

// Any closer closes any opener and a string may span lines, so the grammar notices a missing bracket or quote far from
// its place, often at the end of the file. Once a text is known to be broken, the kinds of its brackets and its indents
// say what its author meant.
namespace esokit::sts {

struct Repair {
    // Every `Opener` has a `Closer` or a `MissingCloser`, and an `OpenString` ends on its own line.
    Vector<Lexeme> lexemes;
    // To blame: an `Opener`, a `StrayCloser` or an `OpenString`. In order, and at most one for each statement.
    Vector<Lexeme> faults;
};

Repair repair(std::string_view text, const Quirks& quirks);

// 0 to 2 for round, square and curly.
inline std::size_t bracket_shape(char bracket) {
    return std::string_view("()[]{}").find(bracket) / 2;
}

} // namespace esokit::sts
