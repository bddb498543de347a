#pragma once

#include "common/language.hpp"

#include <span>
#include <string>
#include <string_view>

namespace esokit {

std::span<const Language* const> all_languages();
// For messages: "shtriped, pipe, ...".
std::string language_names();

// By name or extension, in any letter case. An unknown one is a usage error.
const Language& language_named(std::string_view name);
// By the file's extension, in any letter case. Null if it is none of ours.
const Language* language_of_file(std::string_view path);

// A name that no language has is a usage error.
void check_quirk_name(std::string_view name);

} // namespace esokit
