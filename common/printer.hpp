#pragma once

// Writing a language's text: tidily for `fmt`, and briefly for `golf`. Each language has one Printer, in its `syntax/`,
// and tools/printing/ does all that is the same for every language.

#include "common/quirks.hpp"
#include "common/source.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// A program that writes a given text.
struct TextProgram {
    std::string source;
    // How many steps it takes, if the search has counted them. Those are programs that could be too long to count by
    // running. It saturates.
    std::optional<std::uint64_t> steps = {};
};

class Printer {
public:
    virtual ~Printer() = default;

    // The same lines, with their indents and spacing set. Throws the first syntax error that this does not mend.
    virtual std::string format(const SourcePtr& source, const QuirkSet& quirks) const = 0;
    // The same program without comments or needless characters. Throws the first syntax error.
    virtual std::string compact(const SourcePtr& source, const QuirkSet& quirks) const = 0;
    // Short programs that write exactly this text, among them one that takes few steps. The search is bounded by its
    // work, so it finds the same on every machine. A character that cannot be written is a usage error.
    virtual std::vector<TextProgram> programs_writing(std::string_view text, const QuirkSet& quirks,
                                                      std::optional<std::uint64_t> max_steps) const = 0;
};

// What `golf` may change in one file. It goes by spelling: all that share a name keep sharing one.
struct Liberties {
    struct Definition {
        Span extent;
        std::string name;
    };

    // Definitions that do nothing but bind their name, so they can go if nothing uses it. Outer ones come first.
    std::vector<Definition> removable;
    // Names that must stay, and that nothing else may take, beyond those that the Analysis shows to be shared.
    std::set<std::string> kept_names;
    // Whether a function's names mean nothing outside it, so that the next function may use them again.
    bool is_lexical = false;
    // Where a name says more than which thing it is, the kind of name that may replace it.
    std::map<std::string, std::string> kinds;
    // The names of a kind, shortest first. Null if no name may change.
    std::string (*nth_name)(std::string_view kind, std::size_t index) = nullptr;
};

// The words of an alphabet, shortest first, from a single letter on.
std::string nth_word(std::string_view alphabet, std::size_t index);

// The text in quotes, with as few escapes as can be. `escapes` are the characters that a backslash gives a meaning to.
std::string in_quotes(std::string_view text, char quote, std::string_view escapes, bool may_span_lines);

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
