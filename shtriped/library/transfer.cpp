#include "shtriped/library/transfer.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "shtriped/syntax/characters.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

std::string_view without_line_end(std::string_view line) {
    if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
    return line;
}

} // namespace

String string_of(const Integer& number) {
    const std::string decimal = number.to_string();
    String text;
    int borrow = 0;
    for (std::size_t end = decimal.size(); end > 0; end -= std::min<std::size_t>(end, 2)) {
        const int tens = end > 1 ? decimal[end - 2] - '0' : 0;
        const int digit = tens * 10 + (decimal[end - 1] - '0') - borrow;
        if (digit == 0 && end <= 2) break;
        borrow = digit <= 0 ? 1 : 0;
        text.push_back(character_of(digit + borrow * string_base));
    }
    std::ranges::reverse(text);
    return text;
}

Integer number_of(std::string_view text) {
    if (const auto bad = std::ranges::find(text, 0, digit_of); bad != text.end()) {
        const std::string_view rest(bad, text.end());
        throw runtime_error(formatted("`r` read `{}`, but a string holds only printable ASCII and whitespace",
                                      visible(rest.substr(0, decode_utf8(rest).size))));
    }
    String decimal(2 * text.size() + 1, '0');
    int carry = 0;
    for (std::size_t index = text.size(); index > 0; --index) {
        const int digit = digit_of(text[index - 1]) + carry;
        carry = digit / string_base;
        decimal[2 * index - 1] = static_cast<char>('0' + digit / 10 % 10);
        decimal[2 * index] = static_cast<char>('0' + digit % 10);
    }
    decimal[0] = static_cast<char>('0' + carry);
    return Integer::parse(decimal).value();
}

void print(Builtin builtin, const Integer& number, Output& output) {
    if (builtin == Builtin::PrintInteger)
        output.write(number.to_string());
    else if (number > 0 && number <= string_base)
        output.put(character_of(static_cast<int>(number.small())));
    else
        output.write(string_of(number));
}

Integer read_integer(Input& input) {
    const String line = input.read_through('\n');
    if (line.empty()) throw runtime_error("`t` needs a number, but the input has ended");
    std::string_view text = without_line_end(line);
    constexpr std::string_view blanks = " \t";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    if (!text.starts_with('-'))
        if (auto number = Integer::parse(text)) return std::move(*number);
    throw runtime_error(formatted("`t` needs a non-negative decimal integer, but read {}",
                                  text.empty() ? "an empty line" : "`" + abbreviated(text) + "`"));
}

Integer read_string(Input& input) {
    return number_of(without_line_end(input.read_through('\n')));
}

} // namespace esokit::shtriped
