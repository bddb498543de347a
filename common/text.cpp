#include "common/text.hpp"

#include "common/format.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

namespace esokit {
namespace {

struct Lookalike {
    char32_t first;
    char32_t last;
    std::string_view name;
    std::string_view fix;
};

constexpr std::string_view use_space = "replace it with a plain space";
constexpr std::string_view use_single_quote = "replace it with a straight '";
constexpr std::string_view use_double_quote = "replace it with a straight \"";
constexpr std::string_view use_hyphen = "replace it with a plain -";
constexpr std::string_view remove_it = "delete it";

// Raw bytes stand for the same characters in Windows-1252.
constexpr Lookalike lookalikes[] = {
    {0xA0, 0xA0, "a no-break space", use_space},
    {0x202F, 0x202F, "a narrow no-break space", use_space},
    {raw_byte_base + 0xA0, raw_byte_base + 0xA0, "a no-break space", use_space},
    {0x2000, 0x200A, "a typographic space", use_space},
    {0x3000, 0x3000, "an ideographic space", use_space},
    {0x2018, 0x201B, "a curly quote", use_single_quote},
    {raw_byte_base + 0x91, raw_byte_base + 0x92, "a curly quote", use_single_quote},
    {0x201C, 0x201F, "a curly quote", use_double_quote},
    {raw_byte_base + 0x93, raw_byte_base + 0x94, "a curly quote", use_double_quote},
    {0x2010, 0x2015, "a typographic dash", use_hyphen},
    {0x2212, 0x2212, "a typographic minus", use_hyphen},
    {raw_byte_base + 0x96, raw_byte_base + 0x97, "a typographic dash", use_hyphen},
    {0x2026, 0x2026, "an ellipsis", "replace it with three dots"},
    {0xAD, 0xAD, "a soft hyphen", remove_it},
    {0x200B, 0x200F, "a zero-width character", remove_it},
    {0x2060, 0x2060, "a zero-width character", remove_it},
    {0xFEFF, 0xFEFF, "a stray byte-order mark", remove_it},
};

bool is_invisible(char32_t code) {
    return (code >= 0x80 && code <= 0xA0) || code == 0xAD || (code >= 0x2000 && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202F) || (code >= 0x205F && code <= 0x206F) || code == 0x3000 ||
           code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
}

void append_visible(std::string& text, char32_t code) {
    const auto number = static_cast<std::uint32_t>(code);
    if (code == '\n')
        text += "\\n";
    else if (code == '\t')
        text += "\\t";
    else if (code == '\r')
        text += "\\r";
    else if (code < ' ' || code == 0x7F || is_raw_byte(code))
        text += formatted("\\x{:02x}", number & 0xFF);
    else if (is_invisible(code))
        text += formatted("\\u{:04x}", number);
    else
        append_utf8(text, code);
}

// Insertions, deletions, changes and swaps of neighbours each count one.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> before(to.size() + 1), previous(to.size() + 1), row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= from.size(); ++i) {
        before.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= to.size(); ++j) {
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] != to[j - 1])});
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                row[j] = std::min(row[j], before[j - 2] + 1);
        }
    }
    return row.back();
}

} // namespace

std::size_t utf8_size(char first) {
    const auto byte = static_cast<unsigned char>(first);
    return byte < 0xC2 || byte > 0xF4 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
}

Decoded decode_utf8(std::string_view text) {
    assert(!text.empty());
    const auto first = static_cast<unsigned char>(text[0]);
    if (first < 0x80) return {first, 1};
    const Decoded raw{raw_byte_base + first, 1};
    const std::size_t size = utf8_size(text[0]);
    if (size == 1 || size > text.size()) return raw;

    char32_t code = first & (0x7F >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if (!is_continuation_byte(byte)) return raw;
        code = code << 6 | (byte & 0x3F);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    return code < smallest[size] || code > max_code_point || is_surrogate(code) ? raw : Decoded{code, size};
}

std::size_t encode_utf8(char32_t code, char* bytes) {
    if (code < 0x80 || is_raw_byte(code)) {
        bytes[0] = static_cast<char>(code);
        return 1;
    }
    const std::size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (std::size_t index = size - 1; index > 0; --index, code >>= 6)
        bytes[index] = static_cast<char>(0x80 | (code & 0x3F));
    bytes[0] = static_cast<char>(0xFF00 >> size | code);
    return size;
}

void append_utf8(std::string& text, char32_t code) {
    std::array<char, 4> bytes{};
    text.append(bytes.data(), encode_utf8(code, bytes.data()));
}

std::size_t count_characters(std::string_view text) {
    std::size_t count = 0;
    for (; !text.empty(); ++count) text.remove_prefix(decode_utf8(text).size);
    return count;
}

std::string visible(std::string_view text) {
    return abbreviated(text, SIZE_MAX);
}

std::string abbreviated(std::string_view text, std::size_t most) {
    std::string shown;
    for (std::size_t count = 0; !text.empty(); ++count) {
        if (count == most) return shown + "...";
        const Decoded next = decode_utf8(text);
        append_visible(shown, next.code);
        text.remove_prefix(next.size);
    }
    return shown;
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return formatted("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe_size(std::uint64_t bytes) {
    if (bytes < 1024) return counted(bytes, "byte");
    constexpr std::array units{"KiB", "MiB", "GiB", "TiB"};
    auto amount = static_cast<double>(bytes) / 1024;
    std::size_t unit = 0;
    for (; amount >= 1024 && unit + 1 < units.size(); ++unit) amount /= 1024;
    return formatted("{} {}", std::round(amount * 10) / 10, units[unit]);
}

std::string to_lower_ascii(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> candidates) {
    constexpr std::size_t longest_compared = 100;
    if (name.size() > longest_compared) return {};

    // A one-letter name is a single edit from every other, so only its other case is close.
    const std::size_t most_edits = (name.size() + 1) / 3;
    const std::string lower = to_lower_ascii(name);
    std::optional<std::string> best;
    std::size_t best_edits = most_edits;
    for (const std::string& candidate : candidates) {
        if (candidate == name || candidate.size() > name.size() + most_edits) continue;
        const std::size_t edits = edit_distance(lower, to_lower_ascii(candidate));
        if (edits > best_edits || (edits == best_edits && best && *best < candidate)) continue;
        best = candidate;
        best_edits = edits;
    }
    return best;
}

std::optional<std::string> explain_lookalike(std::string_view text) {
    while (!text.empty()) {
        const auto [code, size] = decode_utf8(text);
        text.remove_prefix(size);
        if (code < 0x80) continue;
        for (const Lookalike& lookalike : lookalikes) {
            if (code < lookalike.first || code > lookalike.last) continue;
            const auto number = static_cast<std::uint32_t>(code);
            const std::string which = is_raw_byte(code) ? formatted("Windows-1252 byte 0x{:02X}", number & 0xFF)
                                                        : formatted("U+{:04X}", number);
            return formatted("{} ({}) came from a web page or an editor; {}", lookalike.name, which, lookalike.fix);
        }
    }
    return {};
}

} // namespace esokit
