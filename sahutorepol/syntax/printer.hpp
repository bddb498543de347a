#pragma once

#include "common/printer.hpp"

namespace esokit::sahutorepol {

const Printer& printer();

// A kind of name is a type's letter, and then one of these, or nothing if it does not matter whether the name is local.
constexpr char local_kind = '_', global_kind = '+';
// Shortest first.
std::string nth_name(std::string_view kind, std::size_t index);

} // namespace esokit::sahutorepol
