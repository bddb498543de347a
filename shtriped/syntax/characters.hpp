#pragma once

// The characters of a string are the digits of a number in bijective base 100. The digits 1 to 5 are the controls from
// tab to carriage return; 6 to 100 are the printable characters.
namespace esokit::shtriped {

constexpr int string_base = 100;
constexpr int control_count = 5;

constexpr char character_of(int digit) {
    return static_cast<char>(digit <= control_count ? '\t' + digit - 1 : ' ' + digit - control_count - 1);
}

// 0 for a byte that is no digit.
constexpr int digit_of(char byte) {
    if (byte >= '\t' && byte <= '\r') return byte - '\t' + 1;
    if (byte >= ' ' && byte <= '~') return byte - ' ' + control_count + 1;
    return 0;
}

} // namespace esokit::shtriped
