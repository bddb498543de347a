#pragma once

#include "common/quirks.hpp"

namespace esokit::pipe {

inline constexpr Quirk filler_counts{
    "filler-counts", "Every character takes a position: a skip can land on a space, and a space ends a run of `~`."};
inline constexpr Quirk utf16_input{
    "utf16-input", "`<` reads a character above U+FFFF as two surrogates, and `>` joins such a pair again."};

inline constexpr Quirk all_quirks[] = {filler_counts, utf16_input};

} // namespace esokit::pipe
