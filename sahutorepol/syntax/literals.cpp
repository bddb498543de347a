#include "sahutorepol/syntax/literals.hpp"

#include "common/text.hpp"
#include "sahutorepol/syntax/fault.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace esokit::sahutorepol {
namespace {

// The value of `\xHH` or `\uHHHH` at the start of the text.
std::optional<char32_t> read_hex_escape(std::string_view text, std::size_t digits) {
    if (text.size() < 2 + digits) return std::nullopt;
    std::uint32_t code = 0;
    const char* end = text.data() + 2 + digits;
    if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return std::nullopt;
    return code;
}

// `rest` starts with `\x` or `\u`, and lies at `offset` in the source.
Decoded decode_hex_escape(std::string_view rest, const Source& source, std::size_t offset) {
    const std::size_t digits = rest[1] == 'x' ? 2 : 4;
    const Span span = Span::between(source, offset, offset + std::min(rest.size(), 2 + digits));
    const auto code = read_hex_escape(rest, digits);
    if (!code) throw Fault(formatted("`\\{}` needs {} hexadecimal digits", rest[1], digits), span);
    if (!is_surrogate(*code)) return {*code, 2 + digits};

    const auto low = rest.substr(6).starts_with("\\u") ? read_hex_escape(rest.substr(6), 4) : std::nullopt;
    if (!is_high_surrogate(*code) || !low || !is_low_surrogate(*low))
        throw Fault(formatted("`{}` is half of a surrogate pair, not a character", span.text()), span);
    return {join_surrogates(*code, *low), 12};
}

Decoded decode_escape(std::string_view rest, const Source& source, std::size_t offset) {
    using namespace std::string_view_literals;
    if (rest[1] == 'x' || rest[1] == 'u') return decode_hex_escape(rest, source, offset);
    const std::size_t index = "ntr\\'\"0abfv"sv.find(rest[1]);
    if (index == std::string_view::npos) return {'\\', 1};
    return {static_cast<char32_t>("\n\t\r\\'\"\0\a\b\f\v"sv[index]), 2};
}

} // namespace

bool is_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

std::optional<std::string> numeral_fault(std::string_view word) {
    if (word == "-0") return "the integer zero has no sign";
    const std::string_view digits = word.substr(word.starts_with('-') ? 1 : 0);
    const std::size_t comma = digits.find(',');
    const std::string_view whole = digits.substr(0, comma);
    if (!is_digits(whole)) return "it may hold only digits";
    if (whole.size() > 1 && whole.front() == '0') return "it has a leading zero";
    if (comma == std::string_view::npos) return std::nullopt;

    const std::string_view fraction = digits.substr(comma + 1);
    if (!is_digits(fraction)) return "digits must follow the comma (arguments are separated by `|`)";
    if (fraction.size() > 1 && fraction.back() == '0') return "it has a trailing zero";
    if (std::isinf(read_number(word))) return "it is too large for an `n`";
    return std::nullopt;
}

double read_number(std::string_view text) {
    String digits(text);
    std::ranges::replace(digits, ',', '.');
    double value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc()) return value;
    const bool is_huge = digits.find_first_of("123456789") < digits.find('.');
    return std::copysign(is_huge ? std::numeric_limits<double>::infinity() : 0.0, text.starts_with('-') ? -1.0 : 1.0);
}

std::string write_number(double value, char separator) {
    if (std::isnan(value)) return "nan";
    const std::string sign = std::signbit(value) ? "-" : "";
    if (std::isinf(value)) return sign + "inf";

    // The fixed format would give every digit of a large number, not the shortest that read back.
    char buffer[32];
    const char* end = std::to_chars(buffer, std::end(buffer), std::fabs(value), std::chars_format::scientific).ptr;
    const std::string_view scientific(buffer, end - buffer);
    const std::size_t mark = scientific.find('e');
    std::string digits(scientific.substr(0, mark));
    std::erase(digits, '.');
    std::size_t exponent = 0;
    std::from_chars(buffer + mark + 2, end, exponent);

    if (scientific[mark + 1] == '-') return sign + '0' + separator + std::string(exponent - 1, '0') + digits;
    digits.resize(std::max(digits.size(), exponent + 2), '0');
    return sign + digits.insert(exponent + 1, 1, separator);
}

String decode_string(Span literal) {
    const std::string_view inside = literal.text().substr(1, literal.length - 2);
    String contents;
    for (std::size_t next = 0;;) {
        const std::size_t backslash = inside.find('\\', next);
        contents += inside.substr(next, backslash - next);
        if (backslash == std::string_view::npos) return contents;
        const Decoded escape = decode_escape(inside.substr(backslash), *literal.source, literal.offset + 1 + backslash);
        char bytes[4];
        contents.append(bytes, encode_utf8(escape.code, bytes));
        next = backslash + escape.size;
    }
}

} // namespace esokit::sahutorepol
