#include "pipe/syntax/syntax_tree.hpp"

#include "common/host/polling.hpp"

namespace esokit::pipe {

Outline outline_of(const SyntaxTree& tree) {
    Outline outline{{0, "program", {}, Span::between(*tree.source, 0, tree.source->text().size())}};
    outline.reserve(tree.nodes.size() + 1);
    std::size_t depth = 1;
    for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
        poll_now_and_then(index);
        const Node& node = tree.nodes[index];
        if (is_closing(node.command)) {
            --depth;
            continue;
        }
        const Span span = tree.span(index, tree.partners[index]);
        std::string text(is_opening(node.command) ? "" : span.text().substr(0, 1));
        if (node.count > 1) text += " x" + std::to_string(node.count);
        const CommandInfo* info = command_info(static_cast<char>(node.command));
        outline.push_back({depth, info == nullptr ? "error" : info->kind, std::move(text), span});
        if (is_opening(node.command)) ++depth;
    }
    return outline;
}

} // namespace esokit::pipe
