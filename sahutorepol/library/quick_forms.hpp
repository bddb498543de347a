#pragma once

#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/runtime.hpp"

#include <cmath>

// Each gives what the primitive of its name gives, or false, having done nothing. None throws or allocates.
namespace esokit::sahutorepol::quick {

#define ESOKIT_QUICK_FORM(name)                                                                                        \
    [[gnu::always_inline]] inline bool name([[maybe_unused]] const Runtime& runtime, Word first,                       \
                                            [[maybe_unused]] Word second, Word& result)

[[gnu::always_inline]] inline bool give(Word& result, Word value) {
    result = value;
    return true;
}

[[gnu::always_inline]] inline bool add_small(Word left, Word right, Word& sum) {
    return Integer::is_small(left | right) && !__builtin_add_overflow(left, right, &sum);
}

ESOKIT_QUICK_FORM(add_integers) {
    return add_small(first, second, result);
}

ESOKIT_QUICK_FORM(negate_integer) {
    return Integer::is_small(first) && !__builtin_sub_overflow(Word{0}, first, &result);
}

ESOKIT_QUICK_FORM(integer_truth) {
    return give(result, boolean_word(first != 0));
}

ESOKIT_QUICK_FORM(integer_to_number) {
    return Integer::is_small(first) && give(result, number_word(static_cast<double>(first >> 1)));
}

ESOKIT_QUICK_FORM(number_to_integer) {
    const double value = number_of(first);
    if (!(std::fabs(value) < 0x1p61)) return false;
    const auto whole = static_cast<std::int64_t>(value);
    const double fraction = value - static_cast<double>(whole);
    return give(result, small_word(fraction == 0 ? whole : whole + (fraction >= 0.5) - (fraction <= -0.5)));
}

ESOKIT_QUICK_FORM(number_truth) {
    return give(result, boolean_word(number_of(first) != 0));
}

ESOKIT_QUICK_FORM(add_numbers) {
    return give(result, number_word(number_of(first) + number_of(second)));
}

ESOKIT_QUICK_FORM(negate_number) {
    return give(result, number_word(-number_of(first)));
}

ESOKIT_QUICK_FORM(is_greater) {
    return give(result, boolean_word(number_of(first) > number_of(second)));
}

ESOKIT_QUICK_FORM(multiply) {
    return give(result, number_word(number_of(first) * number_of(second)));
}

ESOKIT_QUICK_FORM(divide) {
    return number_of(second) != 0 && give(result, number_word(number_of(first) / number_of(second)));
}

// Whole numbers divide several times faster as integers.
ESOKIT_QUICK_FORM(remainder_of) {
    const double dividend = number_of(first);
    const double divisor = number_of(second);
    if (!(std::fabs(dividend) < 0x1p63 && divisor >= 1 && divisor < 0x1p53)) return false;
    const auto left = static_cast<std::int64_t>(dividend);
    const auto right = static_cast<std::int64_t>(divisor);
    if (static_cast<double>(left) != dividend || static_cast<double>(right) != divisor) return false;
    const std::int64_t rest =
        (left | right) >> 32 == 0 ? static_cast<std::uint32_t>(left) % static_cast<std::uint32_t>(right) : left % right;
    return give(result, number_word(static_cast<double>(rest < 0 ? rest + right : rest)));
}

ESOKIT_QUICK_FORM(join_booleans) {
    return give(result, first ^ second);
}

ESOKIT_QUICK_FORM(character_at) {
    const Text& text = as<Text>(first);
    if (!Integer::is_small(second) || static_cast<std::uint64_t>(second >> 1) >= text.length() || !text.is_ascii())
        return false;
    result = runtime.characters[text.encoded()[static_cast<std::size_t>(second >> 1)]];
    return result != 0;
}

ESOKIT_QUICK_FORM(text_to_integer) {
    const Text& text = as<Text>(first);
    if (text.length() > 7 || !text.is_ascii()) return false;
    const std::string_view bytes = text.encoded();
    std::int64_t value = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) value = value << 8 | *byte;
    return give(result, small_word(value));
}

ESOKIT_QUICK_FORM(text_truth) {
    return give(result, boolean_word(as<Text>(first).length() != 0));
}

ESOKIT_QUICK_FORM(queue_truth) {
    return give(result, boolean_word(as<Queue>(first).size() != 0));
}

ESOKIT_QUICK_FORM(add_element) {
    return as<Queue>(first).try_push_back(second) && give(result, runtime.empty_function);
}

ESOKIT_QUICK_FORM(take_element) {
    auto& queue = as<Queue>(first);
    return queue.size() != 0 && !runtime.has_plain_queues && give(result, queue.pop_front());
}

#undef ESOKIT_QUICK_FORM

} // namespace esokit::sahutorepol::quick
