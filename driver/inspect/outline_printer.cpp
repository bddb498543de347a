#include "driver/inspect/outline_printer.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

// Deeper nodes show their depth as a number, or the text would grow with the square of the nesting.
constexpr std::size_t deepest_tree_indent = 50;

std::string position_members(std::string_view prefix, const Source* source, std::size_t offset) {
    if (source == nullptr) return {};
    const auto [line, column] = source->position(offset);
    return formatted(R"(,"{0}line":{1},"{0}column":{2})", prefix, line, column);
}

} // namespace

void write_outline_text(const Outline& outline, Output& output) {
    for (const OutlineNode& node : outline) {
        std::string place;
        if (node.span.source != nullptr) {
            const auto [line, column] = node.span.source->position(node.span.offset);
            place = formatted("{}:{}", line, column);
        }
        output.write(formatted("{:<7} {:{}}", place, "", 2 * std::min(node.depth, deepest_tree_indent)));
        if (node.depth > deepest_tree_indent) output.write(formatted("(depth {}) ", node.depth));
        output.write(node.kind);
        if (!node.text.empty()) output.write(formatted(" {}", visible(node.text)));
        output.put('\n');
    }
}

// A node's end is written after its children, so positions are asked for in order, which keeps long lines cheap.
void write_outline_json(const Outline& outline, const Source& file, Output& output) {
    Vector<Span> open;
    const auto close_down_to = [&](std::size_t depth) {
        for (; open.size() > depth; open.pop_back()) {
            const Span span = open.back();
            output.write(formatted("]{}}}", position_members("end_", span.source, span.offset + span.length)));
        }
    };
    for (const OutlineNode& node : outline) {
        const bool has_elder_sibling = open.size() > node.depth;
        close_down_to(node.depth);
        output.write(formatted(R"({}{{"kind":{})", has_elder_sibling ? "," : "", Json(node.kind).text()));
        if (node.depth == 0) output.write(R"(,"file":)" + Json(file.name()).text());
        if (!node.text.empty()) output.write(R"(,"text":)" + Json(node.text).text());
        output.write(position_members("", node.span.source, node.span.offset) + R"(,"children":[)");
        open.push_back(node.span);
    }
    close_down_to(0);
    output.put('\n');
}

} // namespace esokit::inspect
