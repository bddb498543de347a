#pragma once

#include "common/source.hpp"

#include <string_view>

namespace esokit::query {

// What an editor's columns count.
enum class Encoding { Utf8, Utf16, Utf32 };

// Both count from 0. Lines are the editor's own: a Source changes line ends and empties a `#!` line, but keeps them
// all.
struct Position {
    std::size_t line = 0;
    std::size_t character = 0;

    auto operator<=>(const Position&) const = default;
};

std::size_t count_units(std::string_view text, Encoding encoding);
// How many bytes of the text that many units cover. A part of a character counts as none of it.
std::size_t bytes_of_units(std::string_view text, std::size_t units, Encoding encoding);

class Positions {
public:
    explicit Positions(const Source& source, Encoding encoding = Encoding::Utf16)
        : source_(source), encoding_(encoding) {}

    // Asked in the order of the text, it takes linear time however long a line is.
    Position position_of(std::size_t offset);
    // A position past the end of its line, or of the text, stands for that end.
    std::size_t offset_of(Position position) const;

private:
    const Source& source_;
    Encoding encoding_;
    std::size_t last_offset_ = 0;
    Position last_;
};

} // namespace esokit::query
