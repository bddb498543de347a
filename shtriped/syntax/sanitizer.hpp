#pragma once

#include "common/memory/memory.hpp"

#include <cstdint>
#include <string_view>

namespace esokit::shtriped {

constexpr std::string_view no_break_space = "\xC2\xA0";

struct ByteRange {
    std::uint32_t begin;
    std::uint32_t end;
};

// Yields each line without its comments and trailing whitespace, and remembers where its bytes came from.
class Sanitizer {
public:
    // The comments are appended to `comments` as they are passed, if it is given.
    explicit Sanitizer(std::string_view text, Vector<ByteRange>* comments = nullptr);

    bool next_line();
    std::string_view line() const { return line_; }
    // Where the next line starts in the text.
    std::size_t next_offset() const { return next_; }
    std::uint32_t offset_of(std::size_t column) const;

private:
    // A stretch of the line that no comment breaks.
    struct Piece {
        std::size_t column;
        std::size_t offset;
    };

    void add_code(std::size_t begin, std::size_t end);
    void pass_comment();
    void add_comment(std::size_t begin, std::size_t end);
    void trim();

    std::string_view text_;
    Vector<ByteRange>* comments_;
    std::size_t next_;
    std::size_t pieces_read_ = 0;
    std::string_view line_; // Into the text, or into `joined_` if it has several pieces.
    String joined_;
    Vector<Piece> pieces_;
};

bool ends_in_block_comment(std::string_view text);

} // namespace esokit::shtriped
