#pragma once

#include "common/memory/memory.hpp"
#include "common/source.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace esokit::sahutorepol {

bool is_digits(std::string_view text);
// Why a word that starts like an `i` or `n` literal is neither.
std::optional<std::string> numeral_fault(std::string_view word);
// Digits with an optional minus, and at most one comma or point. Infinite when out of range.
double read_number(std::string_view text);
// The shortest digits that read back, never with an exponent.
std::string write_number(double value, char separator);
// The contents of a string literal, quotes included in the span. Throws a Fault for a bad escape.
String decode_string(Span literal);

} // namespace esokit::sahutorepol
