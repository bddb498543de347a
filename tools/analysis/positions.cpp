#include "tools/analysis/positions.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::query {
namespace {

std::size_t units_of(Decoded character, Encoding encoding) {
    if (encoding == Encoding::Utf8) return character.size;
    return encoding == Encoding::Utf16 && character.code > 0xFFFF ? 2 : 1;
}

Decoded first_character(std::string_view text) {
    const auto byte = static_cast<unsigned char>(text.front());
    return byte < 0x80 ? Decoded{byte, 1} : decode_utf8(text);
}

} // namespace

std::size_t count_units(std::string_view text, Encoding encoding) {
    std::size_t units = 0;
    while (!text.empty()) {
        const Decoded character = first_character(text);
        units += units_of(character, encoding);
        text.remove_prefix(character.size);
    }
    return units;
}

std::size_t bytes_of_units(std::string_view text, std::size_t units, Encoding encoding) {
    std::size_t bytes = 0;
    while (bytes < text.size()) {
        const Decoded character = first_character(text.substr(bytes));
        if (units_of(character, encoding) > units) break;
        units -= units_of(character, encoding);
        bytes += character.size;
    }
    return bytes;
}

Position Positions::position_of(std::size_t offset) {
    const std::string_view text = source_.text();
    offset = std::min(offset, text.size());
    const std::size_t number = source_.line_number(offset);
    if (number - 1 != last_.line) {
        last_offset_ = source_.line(number).data() - text.data();
        last_ = {number - 1, 0};
    }
    if (offset >= last_offset_)
        last_.character += count_units(text.substr(last_offset_, offset - last_offset_), encoding_);
    else
        last_.character -=
            std::min(last_.character, count_units(text.substr(offset, last_offset_ - offset), encoding_));
    last_offset_ = offset;
    return last_;
}

std::size_t Positions::offset_of(Position position) const {
    if (position.line >= source_.line_count()) return source_.text().size();
    const std::string_view line = source_.line(position.line + 1);
    return line.data() - source_.text().data() + bytes_of_units(line, position.character, encoding_);
}

} // namespace esokit::query
