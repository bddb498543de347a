#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace esokit {

// Without the spaces and tabs at its ends.
inline std::string_view without_blanks(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

// The first word, and the rest without its blanks.
inline std::pair<std::string_view, std::string_view> split_first_word(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    return {word, without_blanks(text.substr(word.size()))};
}

// Splits as a POSIX shell does, with quotes and backslashes but no expansions. Nothing if a quote is left open.
std::optional<std::vector<std::string>> split_words(std::string_view text);

} // namespace esokit
