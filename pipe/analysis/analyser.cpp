#include "pipe/analysis/analyser.hpp"

#include "common/host/polling.hpp"
#include "pipe/analysis/checker.hpp"
#include "pipe/syntax/parser.hpp"

#include <algorithm>

namespace esokit::pipe {
namespace {

Role role_of(Command command) {
    if (command == Command::Increment || command == Command::Reset) return Role::Number;
    if (command == Command::Read || command == Command::Write) return Role::Function;
    if (command == Command::Parent || uses_stack(command)) return Role::Operator;
    return command == Command::Halt || is_skip(command) ? Role::Keyword : Role::Bracket;
}

void add_tokens(const SyntaxTree& tree, Vector<Analysis::Token>& tokens) {
    const std::string_view text = tree.source->text();
    std::size_t done = 0;
    const auto add_comment_before = [&](std::size_t end) {
        const std::string_view filler = text.substr(done, end - done);
        const std::size_t first = filler.find_first_not_of(" \t\n");
        if (first == std::string_view::npos) return;
        const std::size_t last = filler.find_last_not_of(" \t\n");
        tokens.push_back({Span::between(*tree.source, done + first, done + last + 1), Role::Comment});
    };
    for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
        poll_now_and_then(index);
        const Node& node = tree.nodes[index];
        const Role role = role_of(node.command);
        add_comment_before(node.offset);
        if (index > 0 && node.offset == done && tokens.back().role == role && role != Role::Bracket)
            tokens.back().span.length += node.count;
        else
            tokens.push_back({tree.span(index, index), role});
        done = node.offset + node.count;
    }
    add_comment_before(text.size());
}

} // namespace

Analysis analyse(std::span<const SourcePtr> files, Meter& meter, const QuirkSet& quirks) {
    Analysis analysis{.sources = {files.begin(), files.end()}};
    for (const CommandInfo& info : all_commands) {
        const std::string name(1, static_cast<char>(info.command));
        analysis.add_symbol(
            {.name = name, .role = Role::Operator, .signature = name, .description = std::string(info.description)});
    }
    for (const SourcePtr& file : files) {
        const auto earlier = std::ssize(analysis.findings);
        const SyntaxTree tree =
            parse(file, quirks, [&](const Error& error, Span span) { analysis.add_error(error, span); });
        check_tree(tree, meter, analysis);
        std::stable_sort(analysis.findings.begin() + earlier, analysis.findings.end(),
                         [](const auto& left, const auto& right) { return left.span.offset < right.span.offset; });
        if (file == files.front()) analysis.tree = outline_of(tree);
        add_tokens(tree, analysis.tokens);
    }
    return analysis;
}

} // namespace esokit::pipe
