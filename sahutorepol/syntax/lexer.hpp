#pragma once

#include "common/memory/memory.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

// A view of the text that nothing can break, for highlighting and for finding one's way after an error. A run never
// uses the lexemes: the grammar reads the text itself. Each view is part of the text that it came from.
namespace esokit::sahutorepol {

constexpr std::string_view indent_level = "\t ";

struct Lexeme {
    enum class Kind : std::uint8_t { Comment, Identifier, Numeral, Quoted, Library, Character };

    bool is(std::string_view spelling) const { return text == spelling; }
    bool touches(const Lexeme& next) const { return text.data() + text.size() == next.text.data(); }

    Kind kind;
    std::string_view text;
};

// Reads one line, or what is left of one.
class Lexer {
public:
    explicit Lexer(std::string_view line) : rest_(line) {}

    std::optional<Lexeme> next();
    // Up to and including the next `do`, without comments. Empty at the end.
    Vector<Lexeme> next_statement();

private:
    Lexeme read_lexeme(bool follows_gap) const;

    std::string_view rest_;
    Lexeme last_{Lexeme::Kind::Character, {}};
    int declaration_parts_ = 0; // How many of `$`, a name and `$` have just been read.
};

// Whether a statement starts like the first line of a block, however it goes on.
bool looks_like_header(std::span<const Lexeme> statement);
// How many blocks the code seems to open, less those that it ends.
std::ptrdiff_t blocks_opened_by(std::string_view code);

// A line that holds more than a comment.
struct CodeLine {
    // How many blocks are open before it, to judge by its indent. Nothing unless that is made of whole levels.
    std::optional<std::size_t> depth() const;
    bool starts_with_do() const;

    std::string_view indent; // It includes spaces that only look plain.
    std::string_view code;   // Up to the newline.
};

// Removes lines from the text up to and including the first that holds code.
std::optional<CodeLine> take_code_line(std::string_view& text);
// The levels of indent that suit the line after these.
std::size_t indent_after(std::string_view lines);

} // namespace esokit::sahutorepol
