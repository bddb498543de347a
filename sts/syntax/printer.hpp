#pragma once

#include "common/printer.hpp"
#include "sts/quirks.hpp"

namespace esokit::sts {

const Printer& printer();

// Words that may name a variable or a function, shortest first.
std::string nth_name(std::size_t index);
// The shortest way to write a string, for an action that does not hand it to the shell.
std::string string_literal(std::string_view text);
// Adds a word, a string, a bracket or a `;`, after a space only if it would run into what stands before it.
void append_lexeme(std::string& script, std::string_view lexeme);

// The printer's search, in text_search.cpp.
std::vector<TextProgram> search_for_text(std::string_view text, const Quirks& quirks);

} // namespace esokit::sts
