#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// A file's bytes as its editor saved them, so that lines can be replaced without touching the encoding or the line
// ends. Its views are of those bytes.
class SavedText {
public:
    struct Line {
        std::string_view bytes;
        std::string_view end; // Empty for the last line, which may itself be empty.
    };

    explicit SavedText(std::string_view bytes);

    std::string_view byte_order_mark() const { return mark_; }
    const std::vector<Line>& lines() const { return lines_; }
    // UTF-8 in the file's encoding.
    std::string encoded(std::string_view text) const;

private:
    std::string_view mark_;
    std::vector<Line> lines_;
};

} // namespace esokit
