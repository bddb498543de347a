#pragma once

#include <span>
#include <string>
#include <string_view>

namespace esokit::suite {

// A command line that a shell splits into these words, quoted only where it must be.
std::string join_words(std::span<const std::string> words);
std::string quoted_if_needed(std::string_view word);

// The path in a form that no command takes for an option.
std::string as_operand(const std::string& path);

} // namespace esokit::suite
