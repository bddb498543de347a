#pragma once

#include "common/analysis.hpp"
#include "shtriped/syntax/names.hpp"

#include <span>

namespace esokit::shtriped {

// A name as written. Its place includes any block comment in the middle of it.
struct Identifier {
    Name name;
    std::uint32_t begin;
    std::uint32_t end;
};

struct Line {
    std::uint32_t first_word;
    std::uint32_t word_count;
    std::uint32_t next;  // The first line past this one's body.
    std::uint16_t depth; // How many definitions it is in. In a sound file, that is its indent.
    bool is_broken;      // It has a syntax error.
};

// One file: its lines in order, so a definition's body follows it.
struct SyntaxTree {
    SourcePtr source;
    Vector<Identifier> all_words;
    Vector<Line> lines;

    // The function's name, then its arguments or parameters.
    std::span<const Identifier> words(std::size_t line) const {
        return std::span(all_words).subspan(lines[line].first_word, lines[line].word_count);
    }
    bool is_definition(std::size_t line) const { return lines[line].next != line + 1; }
    Span span(const Identifier& word) const { return Span::between(*source, word.begin, word.end); }
    Span span(std::size_t line) const {
        return Span::between(*source, words(line).front().begin, words(line).back().end);
    }
    Span span_with_body(std::size_t line) const {
        return Span::between(*source, words(line).front().begin, words(lines[line].next - 1).back().end);
    }
};

Outline outline_of(const SyntaxTree& tree, const Names& names);

} // namespace esokit::shtriped
