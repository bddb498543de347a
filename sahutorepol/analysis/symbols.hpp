#pragma once

#include "sahutorepol/analysis/program.hpp"

namespace esokit::sahutorepol {

// Fills in the symbols, the references and the calls.
//
// A name that is taken from a library is the library's symbol, since it must be spelt alike in both files. All
// definitions of one letter in a file are one type.
void index_symbols(const Deque<ParsedFile>& files, Analysis& analysis, Meter& meter);

std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name);

} // namespace esokit::sahutorepol
