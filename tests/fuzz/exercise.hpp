#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace esokit::testing {

// Gives any bytes to a fuzz target: a language's name, "test-file" or "lsp".
// What comes back is a fault that no sanitizer would see, such as a result that optimisation changed.
std::optional<std::string> exercise(std::string_view target, std::string_view bytes);
std::optional<std::string> exercise_lsp(std::string_view bytes);

} // namespace esokit::testing
