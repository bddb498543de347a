#pragma once

#include "common/printer.hpp"

namespace esokit::shtriped {

const Printer& printer();

// The identifiers that hide no built-in, shortest first.
std::string nth_identifier(std::size_t index);

// The printer's search, in text_search.cpp.
std::vector<TextProgram> search_for_text(std::string_view text, std::optional<std::uint64_t> max_steps);

} // namespace esokit::shtriped
