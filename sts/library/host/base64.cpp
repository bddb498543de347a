#include "sts/library/host/base64.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace esokit::sts {
namespace {

constexpr std::string_view base64_alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::string_view base64_white_space = " \t\r\n";

// -1 for a byte that is no digit.
constexpr std::array<std::int16_t, 256> base64_digits = [] {
    std::array<std::int16_t, 256> digits{};
    digits.fill(-1);
    for (std::size_t digit = 0; digit < base64_alphabet.size(); ++digit)
        digits[static_cast<unsigned char>(base64_alphabet[digit])] = static_cast<std::int16_t>(digit);
    return digits;
}();

Error unexpected_in_base64(std::string_view text, std::size_t position) {
    const std::string_view character = text.substr(position, decode_utf8(text.substr(position)).size);
    return runtime_error(formatted("invalid base64: unexpected `{}` at index {}", visible(character), position));
}

} // namespace

String base64_encode(Meter& meter, std::string_view bytes) {
    String text((bytes.size() + 2) / 3 * 4, '=');
    for (std::size_t from = 0, to = 0; from < bytes.size(); from += 3, to += 4) {
        meter.poll();
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - from);
        std::uint32_t group = 0;
        for (std::size_t i = 0; i < count; ++i)
            group |= std::uint32_t{static_cast<unsigned char>(bytes[from + i])} << (16 - 8 * i);
        for (std::size_t i = 0; i <= count; ++i) text[to + i] = base64_alphabet[(group >> (18 - 6 * i)) & 63];
    }
    return text;
}

String base64_decode(Meter& meter, std::string_view text) {
    String bytes;
    bytes.reserve(text.size() / 4 * 3 + 2);
    std::uint32_t pending = 0;
    int pending_bits = 0; // Each `=` cancels two, so padding can only follow a group that is short.
    bool padded = false;
    for (std::size_t position = 0; position < text.size(); ++position) {
        meter.poll();
        const int digit = base64_digits[static_cast<unsigned char>(text[position])];
        if (digit >= 0 && !padded) {
            pending = (pending << 6) | static_cast<std::uint32_t>(digit);
            pending_bits += 6;
            if (pending_bits < 8) continue;
            pending_bits -= 8;
            bytes.push_back(static_cast<char>(pending >> pending_bits));
        } else if (text[position] == '=' && (pending_bits == 2 || pending_bits == 4)) {
            pending_bits -= 2;
            padded = true;
        } else if (base64_white_space.find(text[position]) == std::string_view::npos) {
            throw unexpected_in_base64(text, position);
        }
    }
    if (pending_bits == 6) throw runtime_error("invalid base64: the text ends in the middle of a byte");
    return bytes;
}

} // namespace esokit::sts
