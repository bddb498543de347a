#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::suite {

// Splits as a POSIX shell does, with quotes and backslashes but no expansions. Nothing if a quote is left open.
std::optional<std::vector<std::string>> split_words(std::string_view text);

// A command line that a shell splits into these words, quoted only where it must be.
std::string join_words(std::span<const std::string> words);
std::string quoted_if_needed(std::string_view word);

// The path in a form that no command takes for an option.
std::string as_operand(const std::string& path);

} // namespace esokit::suite
