#pragma once

#include "common/host/host.hpp"
#include "common/integer.hpp"
#include "shtriped/syntax/names.hpp"

#include <string_view>

// The four built-ins that read and print. All go through decimal digits, so none takes quadratic time.
namespace esokit::shtriped {

// A string is a numeral in bijective base 100, most significant character first.
String string_of(const Integer& number);
// Throws if a character is not one of the hundred.
Integer number_of(std::string_view text);

// As `p` or `s` does.
void print(Builtin builtin, const Integer& number, Output& output);
Integer read_integer(Input& input);
Integer read_string(Input& input);

} // namespace esokit::shtriped
