#pragma once

#include "common/printer.hpp"

namespace esokit::pipe {

const Printer& printer();

// The printer's search, in text_search.cpp.
std::vector<TextProgram> search_for_text(std::string_view text, bool counts_steps);

} // namespace esokit::pipe
