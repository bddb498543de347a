#pragma once

#include "common/language.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace esokit::testing {

// Gives any bytes to a fuzz target: a language's name, that name with "-analysis", "test-file" or "lsp".
// What comes back is a fault that no sanitizer would see, such as a result that optimisation changed.
std::optional<std::string> exercise(std::string_view target, std::string_view bytes);

std::optional<std::string> exercise_front_end(const Language& language, std::string_view text);
std::optional<std::string> exercise_lsp(std::string_view bytes);

// The length picks the dialect and the library, so that any program is a seed as it stands.
Options options_for(std::string_view text);

} // namespace esokit::testing
