#pragma once

#include "common/generator.hpp"
#include "tools/hunt/layout.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

// The ways to make a program smaller or plainer. They know nothing of what it means: most edits break it, and the
// shrinker keeps those that do not.
namespace esokit::hunt {

struct Splice {
    Range range;
    std::string text = {};
};

struct Edit {
    std::vector<Splice> source = {}; // One that starts inside an earlier or a longer one is ignored.
    std::optional<std::string> input = {};

    Sample applied_to(const Sample& sample) const;
};
using Edits = std::vector<Edit>;

// A program, as the passes see it.
struct Draft {
    const Sample& sample;
    const Notation& notation;
    std::span<const std::string> built_in_names;
    Layout layout{sample.source, notation};
};

// A part of the program, with each use of a parameter replaced by its argument.
std::string substituted(const Draft& draft, Range part, std::span<const Range> parameters,
                        std::span<const Range> arguments);

// structure_edits.cpp. `count` neighbours go at once.
Edits delete_statements(const Draft& draft, std::size_t count);
Edits delete_items(const Draft& draft, std::size_t count);
Edits delete_two_statements(const Draft& draft);
// Each statement that has this token; where lines are no statements, the token alone.
Edit delete_every(const Draft& draft, std::string_view token);
Edits unwrap_blocks(const Draft& draft);
Edits unwrap_groups(const Draft& draft);
Edits unwrap_two_groups(const Draft& draft);
// Puts an expression in a later one's place, where it may be printed without the statement that stored it.
Edits move_groups(const Draft& draft);
Edits use_plain_operands(const Draft& draft);
Edits use_rewrites(const Draft& draft);

// name_edits.cpp
Edits delete_names(const Draft& draft);
Edits inline_values(const Draft& draft);
Edits inline_calls(const Draft& draft);
Edits merge_names(const Draft& draft);
Edits shorten_names(const Draft& draft);

// data_edits.cpp
Edits shrink_literals(const Draft& draft);
Edits shrink_input(const Draft& draft);
// Makes all of the input one of its lines, or characters. Then a read can go without moving what the others get.
Edits level_input(const Draft& draft);
Edits delete_read(const Draft& draft);

} // namespace esokit::hunt
