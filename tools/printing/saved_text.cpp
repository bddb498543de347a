#include "tools/printing/saved_text.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF", little_endian_mark = "\xFF\xFE", big_endian_mark = "\xFE\xFF";

} // namespace

SavedText::SavedText(std::string_view bytes) {
    for (const std::string_view mark : {utf8_mark, little_endian_mark, big_endian_mark})
        if (bytes.starts_with(mark)) mark_ = mark;

    const std::string line_ends[] = {encoded("\r\n"), encoded("\n"), encoded("\r")};
    std::size_t start = mark_.size();
    for (std::size_t at = start; at < bytes.size();) {
        const std::string_view rest = bytes.substr(at);
        const auto* end =
            std::ranges::find_if(line_ends, [&](const std::string& form) { return rest.starts_with(form); });
        if (end == std::end(line_ends)) {
            at += line_ends[1].size();
            continue;
        }
        lines_.push_back({bytes.substr(start, at - start), rest.substr(0, end->size())});
        start = at += end->size();
    }
    lines_.push_back({bytes.substr(start), {}});
}

std::string SavedText::encoded(std::string_view text) const {
    if (mark_ != little_endian_mark && mark_ != big_endian_mark) return std::string(text);
    std::string bytes;
    const auto put = [&](char32_t unit) {
        bytes += static_cast<char>(mark_ == little_endian_mark ? unit : unit >> 8);
        bytes += static_cast<char>(mark_ == little_endian_mark ? unit >> 8 : unit);
    };
    while (!text.empty()) {
        const auto [code, size] = decode_utf8(text);
        if (code > 0xFFFF) put(0xD800 + ((code - 0x10000) >> 10));
        put(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
        text.remove_prefix(size);
    }
    return bytes;
}

} // namespace esokit
