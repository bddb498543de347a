#include "sts/syntax/syntax_tree.hpp"

namespace esokit::sts {

Vector<NodeId> SyntaxTree::children(NodeId node) const {
    Vector<NodeId> result;
    result.reserve(4);
    for (NodeId child = node + 1; child < end(node); child = end(child)) result.push_back(child);
    return result;
}

String SyntaxTree::string(NodeId node) const {
    const std::string_view text = written(node);
    if (kind(node) != NodeKind::Quoted) return String(text);

    constexpr std::string_view letters = "abefnrtv\\'\"?0";
    constexpr char meanings[] = "\a\b\x1b\f\n\r\t\v\\'\"?";
    String result;
    for (std::size_t at = 1; at + 1 < text.size(); ++at) {
        const std::size_t escape = text[at] == '\\' ? letters.find(text[at + 1]) : std::string_view::npos;
        if (escape == std::string_view::npos) {
            result += text[at];
        } else {
            result += meanings[escape];
            ++at;
        }
    }
    return result;
}

NodeId SyntaxTree::unwrapped(NodeId node) const {
    const bool holds_one = is_block(node) && node + 1 < end(node) && end(node + 1) == end(node);
    return holds_one ? node + 1 : node;
}

Outline SyntaxTree::outline() const {
    constexpr std::string_view kinds[] = {"block", "expression", "word", "string", "number", "variable", "error"};
    Outline result;
    result.reserve(nodes_.size());
    Vector<NodeId> open_ends;
    for (NodeId node = root; node < end(root); ++node) {
        while (!open_ends.empty() && open_ends.back() <= node) open_ends.pop_back();
        std::string text;
        if (kind(node) == NodeKind::Variable)
            text = variable_name(node);
        else if (kind(node) == NodeKind::Number || is_string(node))
            text = string(node);
        else if (kind(node) == NodeKind::Error)
            text = written(node);
        const std::string_view name = node == root ? "program" : kinds[static_cast<std::size_t>(kind(node))];
        result.push_back({open_ends.size(), name, std::move(text), span(node)});
        open_ends.push_back(end(node));
    }
    return result;
}

} // namespace esokit::sts
