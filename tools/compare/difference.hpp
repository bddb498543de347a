#pragma once

// Comparing results, whoever ran the programs: this file finds where two outputs part, agreement.hpp gives the verdict,
// and quirks.hpp finds which quirks make two runs of one program differ.

#include <optional>
#include <string>
#include <string_view>

namespace esokit::compare {

// The first place where two outputs part.
struct Difference {
    std::size_t offset; // In bytes, from 0.
    std::size_t line;   // From 1.
    std::size_t column; // From 1, in characters.
    // That line of each, made visible, and how many characters of them come before the place.
    std::string left;
    std::string right;
    std::size_t mark;
};

std::optional<Difference> first_difference(std::string_view left, std::string_view right);

// How many bytes the two start with in common, not counting part of a character.
std::size_t common_prefix_size(std::string_view left, std::string_view right);
// The offset at which the character that holds this byte starts.
std::size_t character_start(std::string_view text, std::size_t offset);

// `visible`, with backslashes doubled, so that two texts never look alike.
std::string spelled_out(std::string_view text);

} // namespace esokit::compare
