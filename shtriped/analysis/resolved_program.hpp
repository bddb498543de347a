#pragma once

#include "shtriped/analysis/resolver.hpp"
#include "shtriped/syntax/sanitizer.hpp"

namespace esokit::shtriped {

// One line of a file, with what its words mean.
struct ResolvedLine {
    const SyntaxTree& tree;
    std::size_t index;
    std::uint32_t scope; // That it runs in.
    std::span<const Identifier> words;
    std::span<const Meaning> meanings;

    bool is_definition() const { return tree.is_definition(index); }
    std::optional<Builtin> builtin() const {
        return is_definition() ? std::nullopt : builtin_run_by(words, meanings[0]);
    }
    Span span(std::size_t word) const { return tree.span(words[word]); }
};

struct ResolvedFile {
    SyntaxTree tree;
    Vector<ByteRange> comments;
    Resolver::File resolution;
    bool is_given = true; // False for the library that an option loads.

    // In the order of the text.
    template <class Visitor>
    void for_each_line(Visitor visit) const {
        Vector<std::uint32_t> scopes{resolution.top_level}; // By depth.
        std::uint32_t last_scope = resolution.top_level;
        for (std::size_t index = 0; index < tree.lines.size(); ++index) {
            const Line& line = tree.lines[index];
            scopes.resize(line.depth + std::size_t{1});
            visit(ResolvedLine{tree, index, scopes.back(), tree.words(index),
                               std::span(resolution.meanings).subspan(line.first_word, line.word_count)});
            if (tree.is_definition(index)) scopes.push_back(++last_scope);
        }
    }
};

// What the checker and the indexer work on.
struct ResolvedProgram {
    Names names;
    Resolver resolver{names};
    Deque<ResolvedFile> files; // In the order in which they run.
};

} // namespace esokit::shtriped
