#include "common/machine.hpp"

#include "common/integer.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit {

void open_into_pieces(Binding& binding, std::string_view text, std::string (*show)(std::string_view)) {
    constexpr std::size_t piece_bytes = 100, most_continuation_bytes = 3;
    const auto start_of = [text](std::size_t index) {
        std::size_t offset = std::min(index * piece_bytes, text.size());
        const std::size_t last = std::min(offset + most_continuation_bytes, text.size());
        while (index > 0 && offset < last && is_continuation_byte(text[offset])) ++offset;
        return offset;
    };
    binding.part_count = (text.size() + piece_bytes - 1) / piece_bytes;
    binding.part = [=](std::size_t index) {
        return Binding{{}, show(text.substr(start_of(index), start_of(index + 1) - start_of(index)))};
    };
}

Binding bind_integer(std::string name, const Integer& number, Detail detail) {
    constexpr std::size_t most_bits_in_full = 20'000, most_bits_opened = 100'000;
    const std::size_t bits = number.bit_length();
    if (detail == Detail::Full && bits <= most_bits_in_full) return {std::move(name), number.to_string()};
    Binding binding{std::move(name), number.to_brief_string()};
    if (binding.value.ends_with(')') && bits <= most_bits_opened) {
        binding.part_count = 1;
        binding.part = [number](std::size_t /*index*/) { return Binding{{}, number.to_string()}; };
    }
    return binding;
}

void Machine::examine(std::string_view expression, std::size_t frame_index, const Look& look) const {
    if (const std::optional<Binding> binding = variable(expression, frame_index, Detail::Full)) look(*binding);
}

std::optional<std::string> Machine::value_of(std::string_view name) const {
    const std::optional<Binding> binding = variable(name, 0, Detail::Full);
    return binding ? std::optional(binding->value) : std::nullopt;
}

std::optional<std::string> Machine::evaluate(std::string_view expression) const {
    std::optional<std::string> value;
    examine(expression, 0, [&](const Binding& binding) { value = binding.value; });
    return value;
}

} // namespace esokit
