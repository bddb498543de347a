#pragma once

#include "common/source.hpp"
#include "sahutorepol/syntax/name.hpp"

#include <span>
#include <string>

// What the machine says when it fails, and the checker when it foresees that.
namespace esokit::sahutorepol::messages {

// The standard library that has this name, if any.
std::optional<std::string_view> standard_library_with(Name name);

// `known` holds the names to suggest from.
std::string undeclared_name(Name name, std::span<const std::string> known);
std::string no_member(char type, Name name, std::span<const std::string> known);
std::string not_in_library(std::string_view library, Name name, std::span<const std::string> known);

std::string no_library(std::string_view library);
std::string undefined_type(char type);
std::string no_conversion(char from, char to);
std::string no_constructor(char type, std::size_t arguments);
std::string too_many_arguments(std::string_view callee, std::size_t most, std::size_t given, bool takes_object = false);
// Starts a message about the argument at this index.
std::string in_argument(std::size_t index, std::string_view callee);
std::string cannot_be_called(Name name);
std::string cannot_be_set(char type, Name member);
std::string not_fished(char type);
Note later_definition(Span name);

} // namespace esokit::sahutorepol::messages
