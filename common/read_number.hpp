#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace esokit {

// The number that the whole text spells, if it does and the type can hold it.
template <class Number>
std::optional<Number> read_number(std::string_view text) {
    Number number{};
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    return failure == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

} // namespace esokit
