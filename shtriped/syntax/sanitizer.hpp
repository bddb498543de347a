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
    std::uint32_t offset_of(std::size_t column) const { return offsets_[column]; }

private:
    void add_comment(std::size_t begin, std::size_t end);
    void trim();

    std::string_view text_;
    Vector<ByteRange>* comments_;
    std::size_t next_;
    String line_;
    Vector<std::uint32_t> offsets_;
};

bool ends_in_block_comment(std::string_view text);

} // namespace esokit::shtriped
