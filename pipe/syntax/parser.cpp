#include "pipe/syntax/parser.hpp"

#include "common/host/polling.hpp"

namespace esokit::pipe {

SyntaxTree parse(const SourcePtr& source, const QuirkSet& quirks, const ErrorReceiver& report) {
    const Vector<std::uint32_t> invalid = find_bad_brackets(*source, report);
    auto next_invalid = invalid.begin();

    SyntaxTree tree{source, {}, {}};
    Vector<std::uint32_t> open;
    Scanner scanner(source->text(), quirks);
    for (std::uint32_t index = 0; !scanner.at_end(); ++index) {
        poll_now_and_then(index);
        Node& node = tree.nodes.emplace_back(scanner.next());
        tree.partners.push_back(index);
        if (next_invalid != invalid.end() && *next_invalid == node.offset) {
            node.command = Command::Invalid;
            ++next_invalid;
        } else if (is_opening(node.command)) {
            open.push_back(index);
        } else if (is_closing(node.command)) {
            assert(!open.empty());
            std::swap(tree.partners[index], tree.partners[open.back()]);
            open.pop_back();
        }
    }
    assert(open.empty());
    return tree;
}

} // namespace esokit::pipe
