#include "tools/words.hpp"

namespace esokit {
namespace {

bool backslash_escapes(char next, char quote) {
    if (quote == '"') return std::string_view("\"\\$`").find(next) != std::string_view::npos;
    return quote == 0;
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

} // namespace esokit
