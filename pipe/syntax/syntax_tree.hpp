#pragma once

#include "common/analysis.hpp"
#include "pipe/syntax/scanner.hpp"

namespace esokit::pipe {

// The commands in source order. It is flat because brackets nest too deeply to recurse.
// Its brackets balance: those that did not are `Command::Invalid`.
struct SyntaxTree {
    SourcePtr source;
    Vector<Node> nodes;
    Vector<std::uint32_t> partners; // For each node: the index of a bracket's partner, or else its own.

    // From the first of these nodes through the last.
    Span span(std::size_t first, std::size_t last) const {
        return Span::between(*source, nodes[first].offset, nodes[last].offset + nodes[last].count);
    }

    // Where the skip at this index lands. It may be one past the last node.
    std::size_t after_skip(std::size_t index) const {
        if (!nodes[index].reaches_next) return index + 1;
        return (is_opening(nodes[index + 1].command) ? partners[index + 1] : index + 1) + 1;
    }
};

Outline outline_of(const SyntaxTree& tree);

} // namespace esokit::pipe
