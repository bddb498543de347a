#include "pipe/syntax/syntax_tree.hpp"

namespace esokit::pipe {
namespace {

std::string_view kind_of(Command command) {
    switch (command) {
    case Command::Push: return "push";
    case Command::Pop: return "pop";
    case Command::Reset: return "reset";
    case Command::Increment: return "increment";
    case Command::SkipIfZero: return "skip-if-zero";
    case Command::Skip: return "skip";
    case Command::Length: return "length";
    case Command::Parent: return "parent";
    case Command::Read: return "read";
    case Command::Write: return "write";
    case Command::Compare: return "compare";
    case Command::Halt: return "halt";
    case Command::OpenScope:
    case Command::CloseScope: return "scope";
    case Command::OpenLoop:
    case Command::CloseLoop: break;
    }
    return "loop";
}

std::string text_of(const Node& node) {
    if (is_opening(node.command)) return {};
    const std::string symbol(1, static_cast<char>(node.command));
    return node.count == 1 ? symbol : symbol + " x" + std::to_string(node.count);
}

} // namespace

Outline outline_of(const SyntaxTree& tree) {
    Outline outline{{0, "program", {}, Span::between(*tree.source, 0, tree.source->text().size())}};
    Vector<std::size_t> open;
    for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
        const Node& node = tree.nodes[index];
        if (is_closing(node.command)) {
            Span& span = outline[open.back()].span;
            span.length = node.offset + 1 - span.offset;
            open.pop_back();
            continue;
        }
        outline.push_back({open.size() + 1, kind_of(node.command), text_of(node), tree.span(index, index)});
        if (is_opening(node.command)) open.push_back(outline.size() - 1);
    }
    return outline;
}

} // namespace esokit::pipe
