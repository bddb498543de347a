#pragma once

#include "sts/quirks.hpp"

#include <cstdint>
#include <string_view>

namespace esokit::sts {

struct Lexeme {
    enum Kind : std::uint8_t {
        Word,
        Quoted,
        Number,
        Variable,
        Opener,
        Closer,
        Semicolon,
        Newline,
        Comment,
        End,
        OpenString, // A `"` that nothing closes.
        // The scanner gives none of these three: recovery does.
        StrayCloser,
        MissingCloser, // It is empty.
        DeepOpener,    // The first past the limit on nesting.
    };

    Kind kind;
    std::uint32_t offset;
    std::uint32_t length;

    std::uint32_t end() const { return offset + length; }
};

class Scanner {
public:
    explicit Scanner(std::string_view text, const Quirks& quirks = {})
        : text_(text), backslash_needs_space_(quirks.backslash_needs_space) {}

    // Gives `End` for ever at the end. An `OpenString` is the quote alone.
    Lexeme next();
    // Where the next lexeme starts.
    std::size_t skip_gap();
    void move_to(std::size_t offset) { at_ = offset; }

private:
    Lexeme take(Lexeme::Kind kind, std::size_t length);

    std::string_view text_;
    std::size_t at_ = 0;
    bool backslash_needs_space_;
};

} // namespace esokit::sts
