#pragma once

#include "tools/analysis/document.hpp"

#include <string_view>
#include <vector>

// A refusal is a usage error that gives the reason.
namespace esokit::query {

// The name at the cursor, if it can be renamed at all.
Span name_to_rename(const Document& document, std::size_t offset);

// The spans, in the file and its imports, that must become `name`. The program is analysed again with them replaced,
// and every name in it must then mean what it meant before.
std::vector<Span> rename(const Document& document, std::size_t offset, std::string_view name,
                         const Source* source = nullptr);

} // namespace esokit::query
