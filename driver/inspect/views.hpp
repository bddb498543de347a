#pragma once

#include "common/machine.hpp"

#include <string>
#include <string_view>

// Places and states as the tools show them. Each view that is a block of lines ends in a newline.
namespace esokit::inspect {

enum class Style { Bold, Mark, Alarm };

std::string painted(std::string_view text, Style style, bool colour);
// With spaces, to at least this many characters.
std::string padded(std::string_view text, std::size_t width);

// "   12 | the line", without a newline.
std::string listed_line(const Source& source, std::size_t number);
// "sum.st:4:2".
std::string place_of(Span span);
// The span's line, with the span underlined.
std::string excerpt_view(Span span, bool colour);

// "#1  add at sum.st:4:2", without a newline.
std::string frame_title(const Machine& machine, std::size_t index);

// A row per scope, with its bindings side by side.
std::string state_view(const std::vector<StateGroup>& groups, Detail detail);
// What the innermost frame sees, and then those of its nearest callers' own variables that it does not see.
std::vector<StateGroup> state_with_callers(const Machine& machine);

} // namespace esokit::inspect
