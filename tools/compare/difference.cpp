#include "tools/compare/difference.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

constexpr std::size_t characters_before = 30;
constexpr std::size_t characters_after = 40;

std::string visible_lead(std::string_view lead) {
    const std::size_t count = count_characters(lead);
    for (std::size_t left = count; left > characters_before; --left) lead.remove_prefix(decode_utf8(lead).size);
    return formatted("{}{}", count > characters_before ? "..." : "", spelled_out(lead));
}

// The newline is shown too, since it is often all that differs.
std::string visible_rest(std::string_view rest) {
    std::size_t size = 0;
    for (std::size_t count = 0; count < characters_after; ++count) {
        if (size == rest.size()) return spelled_out(rest) + "<end of output>";
        if (rest[size] == '\n') return spelled_out(rest.substr(0, size + 1));
        size += decode_utf8(rest.substr(size)).size;
    }
    return spelled_out(rest.substr(0, size)) + "...";
}

} // namespace

std::optional<Difference> first_difference(std::string_view left, std::string_view right) {
    if (left == right) return {};
    const std::size_t offset = common_prefix_size(left, right);
    const std::string_view common = left.substr(0, offset);
    const std::string_view lead = common.substr(common.rfind('\n') + 1);
    const std::string shown = visible_lead(lead);
    return Difference{offset,
                      static_cast<std::size_t>(std::ranges::count(common, '\n')) + 1,
                      count_characters(lead) + 1,
                      shown + visible_rest(left.substr(offset)),
                      shown + visible_rest(right.substr(offset)),
                      count_characters(shown)};
}

std::size_t character_start(std::string_view text, std::size_t offset) {
    const std::size_t lowest = offset < 3 ? 0 : offset - 3;
    while (offset > lowest && offset < text.size() && is_continuation_byte(text[offset])) --offset;
    return offset;
}

std::size_t common_prefix_size(std::string_view left, std::string_view right) {
    const std::size_t size = std::ranges::mismatch(left, right).in1 - left.begin();
    return std::min(character_start(left, size), character_start(right, size));
}

std::string spelled_out(std::string_view text) {
    std::string doubled;
    for (const char byte : text) doubled.append(byte == '\\' ? 2 : 1, byte);
    return visible(doubled);
}

} // namespace esokit::compare
