#pragma once

#include "sts/runtime/meaning.hpp"
#include "sts/runtime/symbols.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace esokit::sts {

Meaning meaning_of(std::string_view name);
// The same, remembered in the symbol.
const Meaning& meaning_of(Symbol& symbol);
std::vector<std::string> builtin_names();

// The truncated index, if it lies below `size`; otherwise an error from `action` about a `holder` of that size.
std::size_t checked_index(std::string_view action, double index, std::size_t size, Type holder);

} // namespace esokit::sts
