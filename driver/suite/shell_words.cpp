#include "driver/suite/shell_words.hpp"

#include "common/host/process.hpp"

#include <algorithm>

namespace esokit::suite {
namespace {

bool backslash_escapes(char next, char quote) {
    if (quote == '"') return std::string_view("\"\\$`").find(next) != std::string_view::npos;
    return quote == 0;
}

bool is_plain_in_shell(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
           std::string_view("_-+.,/:@%").find(byte) != std::string_view::npos;
}

} // namespace

std::optional<std::vector<std::string>> split_words(std::string_view text) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char byte = text[at];
        if (quote == 0 && (byte == ' ' || byte == '\t')) {
            in_word = false;
            continue;
        }
        if (!in_word) words.emplace_back();
        in_word = true;
        if (quote != 0 && byte == quote)
            quote = 0;
        else if (quote == 0 && (byte == '\'' || byte == '"'))
            quote = byte;
        else if (byte == '\\' && at + 1 < text.size() && backslash_escapes(text[at + 1], quote))
            words.back() += text[++at];
        else
            words.back() += byte;
    }
    if (quote != 0) return {};
    return words;
}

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
