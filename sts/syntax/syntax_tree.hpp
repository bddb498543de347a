#pragma once

#include "common/language.hpp"
#include "common/memory/memory.hpp"
#include "common/source.hpp"

#include <cstdint>

namespace esokit::sts {

using NodeId = std::uint32_t;

enum class NodeKind : std::uint8_t {
    Block,      // The whole file, or what brackets enclose. Its children are expressions.
    Expression, // Its children are the action and the arguments.
    Word,
    Quoted,
    Number,
    Variable,
    Error, // From `parse_partly` only. In an expression, an open string; in a block, a stray or a missing closer.
};

struct Node {
    NodeKind kind;
    NodeId end; // One past its last descendant, which is its next sibling if it has one.
    std::uint32_t offset;
    std::uint32_t length;
};

// A source's nodes in preorder. Words keep only their place, and are decoded when asked for.
class SyntaxTree {
public:
    static constexpr NodeId root = 0;

    SyntaxTree(SourcePtr source, Vector<Node> nodes) : source_(std::move(source)), nodes_(std::move(nodes)) {}

    const SourcePtr& source() const { return source_; }
    NodeKind kind(NodeId node) const { return nodes_[node].kind; }
    NodeId end(NodeId node) const { return nodes_[node].end; }
    Vector<NodeId> children(NodeId node) const;
    bool is_block(NodeId node) const { return kind(node) == NodeKind::Block; }
    bool is_string(NodeId node) const { return kind(node) == NodeKind::Word || kind(node) == NodeKind::Quoted; }

    Span span(NodeId node) const { return {source_.get(), nodes_[node].offset, nodes_[node].length}; }
    std::string_view written(NodeId node) const { return span(node).text(); }
    // A word as written, or a quoted string without its quotes and escapes.
    String string(NodeId node) const;
    std::string_view variable_name(NodeId node) const { return written(node).substr(1); }

    // The expression of a block that holds just one; otherwise the node itself.
    NodeId unwrapped(NodeId node) const;

    Outline outline() const;

private:
    SourcePtr source_;
    Vector<Node> nodes_;
};

} // namespace esokit::sts
