#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::suite {

enum class Edit : char { Keep = ' ', Remove = '-', Add = '+' };

// The steps that turn one list of lines into the other, removals before additions. They are the fewest possible
// unless the lists differ over thousands of lines.
std::vector<Edit> edits_between(std::span<const std::string_view> before, std::span<const std::string_view> after);

// A diff for people: short whatever the texts' sizes, with every invisible character shown. Empty if they are equal.
std::string render_diff(std::string_view expected, std::string_view actual);

// The part of a line around byte `focus`, made visible. Spaces at its end show as `·`.
std::string excerpt_around(std::string_view line, std::size_t focus);

} // namespace esokit::suite
