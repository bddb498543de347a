#include "tools/suite/shell_words.hpp"

#include "common/host/process.hpp"

#include <algorithm>

namespace esokit::suite {
namespace {

bool is_plain_in_shell(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
           std::string_view("_-+.,/:@%").find(byte) != std::string_view::npos;
}

} // namespace

std::string quoted_if_needed(std::string_view word) {
    return !word.empty() && std::ranges::all_of(word, is_plain_in_shell) ? std::string(word) : shell_quoted(word);
}

std::string join_words(std::span<const std::string> words) {
    std::string line;
    for (const std::string& word : words) {
        if (!line.empty()) line += ' ';
        line += quoted_if_needed(word);
    }
    return line;
}

std::string as_operand(const std::string& path) {
    return path.starts_with('-') ? "./" + path : path;
}

} // namespace esokit::suite
