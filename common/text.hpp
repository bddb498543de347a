#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace esokit {

// A byte that is not valid UTF-8 decodes to this plus the byte, and encodes back to the byte.
constexpr char32_t raw_byte_base = 0xDC00;
constexpr char32_t max_code_point = 0x10FFFF;

constexpr bool is_raw_byte(char32_t code) {
    return code >= raw_byte_base + 0x80 && code <= raw_byte_base + 0xFF;
}

constexpr bool is_surrogate(char32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

// UTF-16 writes a character above U+FFFF as a high surrogate and then a low one.
constexpr bool is_high_surrogate(char32_t code) {
    return code >= 0xD800 && code <= 0xDBFF;
}

constexpr bool is_low_surrogate(char32_t code) {
    return code >= 0xDC00 && code <= 0xDFFF;
}

constexpr char32_t join_surrogates(char32_t high, char32_t low) {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

constexpr bool is_continuation_byte(char byte) {
    return (byte & 0xC0) == 0x80;
}

struct Decoded {
    char32_t code;
    std::size_t size;
};

// The first character of a text that is not empty.
Decoded decode_utf8(std::string_view text);
// How many bytes a character that starts with this one has, if it is valid.
std::size_t utf8_size(char first);
// Writes at most four bytes and gives their number.
std::size_t encode_utf8(char32_t code, char* bytes);
void append_utf8(std::string& text, char32_t code);
std::size_t count_characters(std::string_view text);

// The text as valid UTF-8 that cannot move a terminal's cursor: `\n`, `\t`, `\x1b`, `\u00a0`, `\xff`.
std::string visible(std::string_view text);
// `visible`, cut to about this many characters with "..." at the end. Its cost does not grow with the text.
std::string abbreviated(std::string_view text, std::size_t most = 60);
// "1 argument", "2 arguments".
std::string counted(std::uint64_t count, std::string_view noun);
// "100 bytes", "64 KiB", "11.7 GiB".
std::string describe_size(std::uint64_t bytes);
std::string to_lower_ascii(std::string_view text);

// The candidate that `name` is most likely a misspelling of, if any is close.
std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> candidates);

// If the text holds a character that web pages and editors put in place of a plain one (a no-break space, a curly
// quote, a dash; in UTF-8 or Windows-1252), a sentence that names the first and its fix.
std::optional<std::string> explain_lookalike(std::string_view text);

} // namespace esokit
