#include "common/generator/notation.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit {

std::vector<std::string_view> Notation::tokens(std::string_view text) const {
    const auto is_in = [](std::string_view set, char byte) { return set.find(byte) != std::string_view::npos; };
    const auto stands_alone = [&](char byte) {
        return byte == '\n' || is_in(punctuation, byte) || is_in(brackets, byte);
    };
    std::vector<std::string_view> found;
    while (!text.empty()) {
        const char first = text.front();
        std::size_t size = 1;
        if (!comment.empty() && text.starts_with(comment)) {
            size = text.find('\n');
        } else if (is_in(quotes, first)) {
            while (size < text.size() && text[size] != first) size += text[size] == '\\' ? 2 : 1;
            ++size;
        } else if (is_in(" \t", first)) {
            size = text.find_first_not_of(" \t");
        } else if (!stands_alone(first)) {
            while (size < text.size() && !stands_alone(text[size]) && !is_in(" \t", text[size]) &&
                   !is_in(quotes, text[size]))
                ++size;
        }
        found.push_back(text.substr(0, size));
        text.remove_prefix(found.back().size());
    }
    return found;
}

void add_constructs_of_data(std::string_view text, Constructs& constructs) {
    constexpr std::size_t digits_of_large_number = 10;
    for (std::size_t digits = 0; !text.empty();) {
        const Decoded decoded = decode_utf8(text);
        text.remove_prefix(decoded.size);
        digits = decoded.code >= '0' && decoded.code <= '9' ? digits + 1 : 0;
        if (digits == digits_of_large_number) constructs.emplace("large number");
        if (decoded.code == 0) constructs.emplace("NUL");
        if (is_raw_byte(decoded.code))
            constructs.emplace("invalid UTF-8");
        else if (decoded.code > 0x7F)
            constructs.emplace("non-ASCII");
    }
}

} // namespace esokit
