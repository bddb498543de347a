#include "pipe/runtime/characters.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

namespace esokit::pipe {
namespace {

constexpr Value first_high_half = 0xD800;
constexpr Value first_low_half = 0xDC00;
constexpr Value half_count = 0x400;
constexpr Value first_paired = 0x10000;
constexpr char32_t replacement_character = 0xFFFD;

} // namespace

Value CharacterStreams::read_utf16() {
    if (unread_half_ != 0) return std::exchange(unread_half_, 0);
    const Value code = read_code_point();
    if (code < first_paired) return code;
    unread_half_ = first_low_half + (code - first_paired) % half_count;
    return first_high_half + (code - first_paired) / half_count;
}

void CharacterStreams::write_any(Value value) {
    if (unwritten_half_ != 0 && value <= max_code_point && is_low_surrogate(static_cast<char32_t>(value)))
        value = join_surrogates(static_cast<char32_t>(std::exchange(unwritten_half_, 0)), static_cast<char32_t>(value));
    finish();
    if (value > max_code_point)
        throw runtime_error(formatted("cannot write {}: the last character is U+10FFFF (1114111)", value));

    const auto code = static_cast<char32_t>(value);
    if (uses_utf16_ && is_high_surrogate(code))
        unwritten_half_ = value;
    else if (is_surrogate(code) && !is_raw_byte(code))
        output_.put_character(replacement_character);
    else
        output_.put_character(code);
}

void CharacterStreams::finish() {
    if (std::exchange(unwritten_half_, 0) != 0) output_.put_character(replacement_character);
}

} // namespace esokit::pipe
