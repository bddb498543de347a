#include "driver/suite/reports/markup.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

namespace esokit::suite {

std::string markup_escaped(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto [code, size] = decode_utf8(text);
        if (code == '&' || code == '<' || code == '>' || code == '"')
            result += formatted("&#{};", static_cast<unsigned>(code));
        else if (code == 0xFFFE || code == 0xFFFF)
            result += formatted("\\u{:x}", static_cast<unsigned>(code));
        else if ((code < ' ' && code != '\n') || is_surrogate(code))
            result += visible(text.substr(0, size));
        else
            result += text.substr(0, size);
        text.remove_prefix(size);
    }
    return result;
}

} // namespace esokit::suite
