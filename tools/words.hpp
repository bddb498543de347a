#pragma once

#include <algorithm>
#include <string_view>
#include <utility>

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

} // namespace esokit
