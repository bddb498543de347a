#pragma once

#include "common/error.hpp"
#include "common/memory/memory.hpp"

#include <functional>
#include <string_view>

namespace esokit::pipe {

constexpr std::size_t max_bracket_nesting = 100'000;

// It may throw, to stop at the first.
using ErrorReceiver = std::function<void(const Error&, Span)>;

// Reports each mistake once, and gives the offsets of the brackets that it involves, in order. The others balance.
Vector<std::uint32_t> find_bad_brackets(const Source& source, const ErrorReceiver& report);

// Whether more text could complete it: a bracket is open, and none is crossed or unmatched.
bool has_open_bracket(std::string_view text);
// How many brackets are open at the end.
std::size_t count_open_brackets(std::string_view text);

} // namespace esokit::pipe
