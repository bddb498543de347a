#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// What a program is made of, in words such as "tail call" or "string-range".
using Constructs = std::set<std::string>;

// As much of a language's syntax as it takes to shrink a program. It is rough on purpose: it must apply to programs
// with syntax errors, and an edit that it gets wrong is only tried in vain.
struct Notation {
    struct Rewrite {
        std::string_view from, to;
    };

    std::string_view indent = {};
    std::string_view punctuation = {}; // Each of these characters is a token, as is each bracket.
    std::string_view brackets = {};    // In pairs.
    std::string_view quotes = {};
    std::string_view comment = {};   // What starts one that runs to the end of its line.
    std::string_view block_end = {}; // The word on the line after an indented block.
    std::string_view sigil = {};     // What a variable's name follows, in the same word.
    // What to try in place of an operand, plainest first.
    std::span<const std::string_view> plain_operands = {};
    // Plainer ways to do nearly the same. No chain of them may lead back to its start.
    std::span<const Rewrite> rewrites = {};
    // Leaves out what nearly every program needs, such as printing. It tells the causes of differences apart.
    Constructs (*constructs)(std::string_view source) = nullptr;
    // The constructs that a program is more likely to use to show a fault than to be at fault.
    std::span<const std::string_view> everyday_constructs = {};

    // Words, strings, comments, punctuation, line ends and runs of spaces. Joined, they are the text again.
    std::vector<std::string_view> tokens(std::string_view text) const;
};

// Adds what is remarkable in a literal or an input: "large number", "non-ASCII" and the like.
void add_constructs_of_data(std::string_view text, Constructs& constructs);

} // namespace esokit
