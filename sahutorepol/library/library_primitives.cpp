#include "sahutorepol/library/library_primitives.hpp"

#include "common/error.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace esokit::sahutorepol {
namespace {

constexpr std::size_t absent = std::string_view::npos;

double divisor_of(Word word) {
    if (number_of(word) == 0) throw runtime_error("division by zero");
    return number_of(word);
}

std::string_view trimmed(Word text) {
    constexpr std::string_view whitespace = " \t\n\r\f\v";
    std::string_view rest = as<Text>(text).encoded();
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(whitespace)));
    return rest.substr(0, rest.find_last_not_of(whitespace) + 1);
}

// memmem takes linear time whatever the texts are; string_view::find does not.
std::size_t search(std::string_view text, std::string_view part, std::size_t from = 0) {
    const void* found = ::memmem(text.data() + from, text.size() - from, part.data(), part.size());
    return found == nullptr ? absent : static_cast<const char*>(found) - text.data();
}

// Searches ever longer tails of the text, reversed, so that the cost follows the distance from the end.
std::size_t search_backwards(std::string_view text, std::string_view part) {
    if (part.size() > text.size()) return absent;
    const String reversed_part(part.rbegin(), part.rend());
    for (std::size_t reach = part.size() + 64;; reach *= 2) {
        const std::string_view tail = text.substr(text.size() - std::min(reach, text.size()));
        const std::size_t found = search(String(tail.rbegin(), tail.rend()), reversed_part);
        if (found != absent) return text.size() - found - part.size();
        if (tail.size() == text.size()) return absent;
    }
}

Word fish_index(Runtime& runtime, const Text& text, std::size_t offset) {
    if (offset == absent) return runtime.make_fisher('i', small_word(-1));
    const std::size_t index = text.is_ascii() ? offset : count_encoded(text.encoded().substr(0, offset));
    return runtime.make_fisher('i', small_word(static_cast<std::int64_t>(index)));
}

} // namespace

Word is_greater(Runtime& runtime, Word left, Word right, Word) {
    return runtime.make_fisher('b', boolean_word(number_of(left) > number_of(right)));
}

Word is_less(Runtime& runtime, Word left, Word right, Word) {
    return runtime.make_fisher('b', boolean_word(number_of(left) < number_of(right)));
}

Word multiply(Runtime& runtime, Word left, Word right, Word) {
    return runtime.make_fisher('n', number_word(number_of(left) * number_of(right)));
}

Word divide(Runtime& runtime, Word left, Word right, Word) {
    return runtime.make_fisher('n', number_word(number_of(left) / divisor_of(right)));
}

Word remainder_of(Runtime& runtime, Word left, Word right, Word) {
    const double divisor = divisor_of(right);
    double rest = std::fmod(number_of(left), divisor);
    if (rest == 0)
        rest = std::copysign(0.0, divisor);
    else if ((rest < 0) != (divisor < 0))
        rest += divisor;
    return runtime.make_fisher('n', number_word(rest));
}

Word parse_integer(Runtime& runtime, Word text, Word, Word) {
    auto value = Integer::parse(trimmed(text));
    if (!value) throw runtime_error(formatted("{} is not a decimal integer", describe_value('s', text)));
    return runtime.make_fisher('i', integer_word(runtime.heap, std::move(*value)));
}

Word parse_number(Runtime& runtime, Word text, Word, Word) {
    const std::string_view numeral = trimmed(text);
    String digits(numeral.substr(numeral.starts_with('-') || numeral.starts_with('+') ? 1 : 0));
    if (const std::size_t separator = digits.find_first_of(",."); separator != absent) digits.erase(separator, 1);
    if (!is_digits(digits)) throw runtime_error(formatted("{} is not a decimal number", describe_value('s', text)));
    const double value = read_number(numeral.substr(numeral.starts_with('+') ? 1 : 0));
    if (std::isinf(value)) throw runtime_error(formatted("{} is too large for an `n`", describe_value('s', text)));
    return runtime.make_fisher('n', number_word(value));
}

Word find_first(Runtime& runtime, Word text, Word part, Word) {
    return fish_index(runtime, as<Text>(text), search(as<Text>(text).encoded(), as<Text>(part).encoded()));
}

Word find_last(Runtime& runtime, Word text, Word part, Word) {
    return fish_index(runtime, as<Text>(text), search_backwards(as<Text>(text).encoded(), as<Text>(part).encoded()));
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
    return runtime.make_fisher('s', word_of(&Text::from_encoded(runtime.heap, result.append(rest))));
}

} // namespace esokit::sahutorepol
