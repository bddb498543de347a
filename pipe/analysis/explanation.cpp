#include "pipe/analysis/analyser.hpp"
#include "pipe/syntax/parser.hpp"

#include <algorithm>

namespace esokit::pipe {
namespace {

std::string place_of(const SyntaxTree& tree, std::size_t index) {
    const Node& node = tree.nodes[index];
    const LineColumn place = tree.source->position(node.offset);
    return formatted("the `{}` at line {}, column {}", tree.source->text()[node.offset], place.line, place.column);
}

std::string explain_skip(const SyntaxTree& tree, std::size_t index) {
    if (!tree.nodes[index].reaches_next) return "Nothing follows, so the program ends.";
    const std::size_t landing = tree.after_skip(index);
    const std::string where = landing == tree.nodes.size() ? "the end of the program" : place_of(tree, landing);
    switch (tree.nodes[index + 1].command) {
    case Command::OpenScope: return formatted("The skip passes the whole scope, and lands on {}.", where);
    case Command::OpenLoop: return formatted("The skip passes the whole loop, and lands on {}.", where);
    case Command::CloseScope: return formatted("The skip caches the scope's stack, and lands on {}.", where);
    case Command::CloseLoop: return formatted("The skip leaves the loop, and lands on {}.", where);
    default: return formatted("The skip lands on {}.", where);
    }
}

// The stack that is `levels` out from the node at `index`.
std::string name_stack(const SyntaxTree& tree, std::size_t index, std::size_t levels) {
    while (index-- > 0) {
        if (is_closing(tree.nodes[index].command))
            index = tree.partners[index];
        else if (tree.nodes[index].command == Command::OpenScope && levels-- == 0)
            return "the stack of the scope that starts with " + place_of(tree, index);
    }
    return "the global stack";
}

// For a `~` or a command that uses a stack.
std::string explain_stack(const SyntaxTree& tree, std::size_t index) {
    const Vector<Node>& nodes = tree.nodes;
    std::size_t user = index;
    while (user < nodes.size() && nodes[user].command == Command::Parent) ++user;
    if (user == nodes.size() || !uses_stack(nodes[user].command))
        return "It does nothing here: no `#`, `^`, `:` or `=` follows.";

    std::size_t first = user;
    std::size_t levels = 0;
    while (first > 0 && nodes[first - 1].command == Command::Parent) levels += nodes[--first].count;
    const std::string subject = user == index ? "It" : formatted("The `{}`", static_cast<char>(nodes[user].command));
    const Command before = first > 0 && levels > 0 ? nodes[first - 1].command : Command::Invalid;
    if (before == Command::Skip) --levels;
    std::string text = formatted("{} uses {}.", subject, name_stack(tree, first, levels));
    if (before == Command::SkipIfZero)
        text += formatted(" When the first `~` is skipped, it uses {}.", name_stack(tree, first, levels - 1));
    return text;
}

std::string explain_in_place(const SyntaxTree& tree, std::size_t index) {
    const Node& node = tree.nodes[index];
    if (is_skip(node.command)) return explain_skip(tree, index);
    if (node.command == Command::Parent || uses_stack(node.command)) return explain_stack(tree, index);
    if (tree.partners[index] != index) return formatted("Its partner is {}.", place_of(tree, tree.partners[index]));
    if (node.count > 1) return formatted("This run adds {}.", node.count);
    return {};
}

} // namespace

std::string explain(const SourcePtr& file, std::size_t offset) {
    const CommandInfo* info = offset < file->text().size() ? command_info(file->text()[offset]) : nullptr;
    if (info == nullptr) return {};
    const SyntaxTree tree = parse(file, {}, [](const Error& /*error*/, Span /*span*/) {});
    const auto after = std::ranges::upper_bound(tree.nodes, offset, {}, &Node::offset);
    const std::string detail = explain_in_place(tree, static_cast<std::size_t>(after - tree.nodes.begin()) - 1);
    return formatted("{}{}{}", info->description, detail.empty() ? "" : " ", detail);
}

} // namespace esokit::pipe
