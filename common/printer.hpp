#pragma once

// Writing a language's text: tidily for `fmt`, and briefly for `golf`. Each language has one Printer, in its `syntax/`,
// and tools/printing/ does all that is the same for every language.

#include "common/quirks.hpp"
#include "common/source.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

class Printer {
public:
    virtual ~Printer() = default;

    // The same lines, with their indents and spacing set. Throws the first syntax error that this does not mend.
    virtual std::string format(const SourcePtr& source, const QuirkSet& quirks) const = 0;
};

// Collects a formatted text, one line at a time.
class IndentedText {
public:
    // Deeper lines get no further indent where it means nothing, so that the text grows in step with its source.
    static constexpr std::size_t max_free_levels = 32;

    explicit IndentedText(std::string_view level) : level_(level) {}

    // `old_indent` is the one that the line had. `code` may hold a string or a comment of several lines.
    void add_code(std::string_view old_indent, std::size_t levels, std::string_view code);
    // A comment that is lined up below one at the end of a line stays so.
    void add_comment(std::string_view old_indent, std::size_t levels, std::string_view comment);
    void add_verbatim(std::string_view line);

    // The lines, joined by newlines.
    std::string take() &&;

private:
    std::string_view level_;
    std::string text_;
    // The last line of code, while only lined-up comments follow it: where it starts in `text_`, and by how much its
    // indent grew.
    std::optional<std::size_t> above_;
    std::ptrdiff_t shift_ = 0;
};

// The text between the newlines. There is always one more than there are newlines.
std::vector<std::string_view> split_at_newlines(std::string_view text);
// The spaces and tabs at the start.
std::string_view indent_of_line(std::string_view line);
std::string_view without_trailing_blanks(std::string_view line);

} // namespace esokit
