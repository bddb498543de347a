#include "common/error.hpp"
#include "sahutorepol/library/primitives.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>
#include <cmath>

namespace esokit::sahutorepol {
namespace {

constexpr std::size_t absent = std::string_view::npos;

double divisor_of(Word word) {
    if (number_of(word) == 0) throw runtime_error("division by zero");
    return number_of(word);
}

// For a pass over the whole text that allocates nothing, which the meter would not hear of otherwise.
std::string_view text_to_scan(Runtime& runtime, Word text) {
    runtime.host.meter().count_work(as<Text>(text).encoded().size());
    return as<Text>(text).encoded();
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view whitespace = " \t\n\r\f\v";
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(whitespace)));
    return text.substr(0, text.find_last_not_of(whitespace) + 1);
}

// string_view's searches may compare the whole part at every offset, which is harmless only for a short one.
constexpr std::size_t longest_simple_part = 16;

// Knuth, Morris and Pratt's search. Gives how many bytes of the text it had read when the part was complete.
template <class Iterator>
std::size_t search_in_linear_time(Iterator text, std::size_t text_size, Iterator part, std::size_t part_size) {
    if (part_size > text_size) return absent;
    Vector<std::uint32_t> borders(part_size +
                                  1); // By the length of a prefix: the longest shorter one that also ends it.
    const auto extend = [&](std::uint32_t matched, char next) {
        while (matched > 0 && part[matched] != next) matched = borders[matched];
        return part[matched] == next ? matched + 1 : 0;
    };
    for (std::size_t size = 1; size < part_size; ++size) borders[size + 1] = extend(borders[size], part[size]);
    std::uint32_t matched = 0;
    for (std::size_t read = 0; read < text_size; ++read) {
        matched = extend(matched, text[read]);
        if (matched == part_size) return read + 1;
    }
    return absent;
}

std::size_t search(std::string_view text, std::string_view part) {
    if (part.size() <= longest_simple_part) return text.find(part);
    const std::size_t read = search_in_linear_time(text.begin(), text.size(), part.begin(), part.size());
    return read == absent ? absent : read - part.size();
}

std::size_t search_backwards(std::string_view text, std::string_view part) {
    if (part.size() <= longest_simple_part) return text.rfind(part);
    const std::size_t read = search_in_linear_time(text.rbegin(), text.size(), part.rbegin(), part.size());
    return read == absent ? absent : text.size() - read;
}

Word index_word(const Text& text, std::size_t offset) {
    if (offset == absent) return small_word(-1);
    const std::size_t index = text.is_ascii() ? offset : count_encoded(text.encoded().substr(0, offset));
    return small_word(static_cast<std::int64_t>(index));
}

} // namespace

Word is_greater(Runtime& /*runtime*/, Word left, Word right, Word) {
    return boolean_word(number_of(left) > number_of(right));
}

Word is_less(Runtime& /*runtime*/, Word left, Word right, Word) {
    return boolean_word(number_of(left) < number_of(right));
}

Word multiply(Runtime& /*runtime*/, Word left, Word right, Word) {
    return number_word(number_of(left) * number_of(right));
}

Word divide(Runtime& /*runtime*/, Word left, Word right, Word) {
    return number_word(number_of(left) / divisor_of(right));
}

Word remainder_of(Runtime& /*runtime*/, Word left, Word right, Word) {
    const double divisor = divisor_of(right);
    double rest = std::fmod(number_of(left), divisor);
    if (rest == 0)
        rest = std::copysign(0.0, divisor);
    else if ((rest < 0) != (divisor < 0))
        rest += divisor;
    return number_word(rest);
}

Word parse_integer(Runtime& runtime, Word text, Word, Word) {
    auto value = Integer::parse(trimmed(text_to_scan(runtime, text)));
    if (!value) throw runtime_error(formatted("{} is not a decimal integer", describe_value('s', text)));
    return integer_word(runtime.heap, std::move(*value));
}

Word parse_number(Runtime& runtime, Word text, Word, Word) {
    const std::string_view numeral = trimmed(text_to_scan(runtime, text));
    String digits(numeral.substr(numeral.starts_with('-') || numeral.starts_with('+') ? 1 : 0));
    if (const std::size_t separator = digits.find_first_of(",."); separator != absent) digits.erase(separator, 1);
    if (!is_digits(digits)) throw runtime_error(formatted("{} is not a decimal number", describe_value('s', text)));
    const double value = read_number(numeral.substr(numeral.starts_with('+') ? 1 : 0));
    if (std::isinf(value)) throw runtime_error(formatted("{} is too large for an `n`", describe_value('s', text)));
    return number_word(value);
}

Word find_first(Runtime& runtime, Word text, Word part, Word) {
    return index_word(as<Text>(text), search(text_to_scan(runtime, text), as<Text>(part).encoded()));
}

Word find_last(Runtime& runtime, Word text, Word part, Word) {
    return index_word(as<Text>(text), search_backwards(text_to_scan(runtime, text), as<Text>(part).encoded()));
}

Word replace_all(Runtime& runtime, Word text, Word part, Word replacement) {
    std::string_view rest = as<Text>(text).encoded();
    const std::string_view wanted = as<Text>(part).encoded();
    String result;
    for (std::size_t found = search(rest, wanted); found != absent; found = search(rest, wanted)) {
        runtime.host.meter().poll();
        result.append(rest.substr(0, found)).append(as<Text>(replacement).encoded());
        rest.remove_prefix(found + wanted.size());
        if (!wanted.empty()) continue;
        // The empty string occurs once before each character, and once at the end.
        if (rest.empty()) break;
        const char* character = rest.data();
        take_encoded(rest);
        result.append(character, rest.data());
    }
    return word_of(&Text::from_encoded(runtime.heap, result.append(rest)));
}

} // namespace esokit::sahutorepol
