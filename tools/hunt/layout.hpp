#pragma once

#include "common/generator/notation.hpp"

#include <span>
#include <string_view>
#include <vector>

namespace esokit::hunt {

// Bytes of a text.
struct Range {
    std::size_t begin = 0, end = 0;

    std::size_t size() const { return end - begin; }
    bool contains(Range inner) const { return begin <= inner.begin && inner.end <= end; }
};

// A program's parts, as far as its brackets, lines and indents tell them.
struct Layout {
    // A line with its newline, the lines that its brackets span, and the block that is indented below it.
    struct Statement {
        Range whole;
        Range body; // That block; empty if it has none.
    };
    struct Group {
        Range whole;         // With its brackets.
        std::size_t operand; // Where it starts, if a word just before it is taken for what it calls.
        std::vector<Range> items;
    };

    Layout(std::string_view source, const Notation& notation);

    std::string_view at(Range range) const { return text.substr(range.begin, range.size()); }
    std::span<const Range> words_in(Range range) const;
    // The smallest that holds this range.
    const Statement* statement_around(Range range) const;

    std::string_view text;
    // Lists of neighbours, outer ones first.
    std::vector<std::vector<Statement>> blocks;
    // The first is the whole text, which has no brackets. An item is a token, a run of one punctuation mark, or a
    // group.
    std::vector<Group> groups;
    std::vector<Range> words; // Strings and comments too.
};

} // namespace esokit::hunt
