#include "common/text.hpp"
#include "sts/analysis/analyser.hpp"
#include "sts/analysis/vocabulary.hpp"
#include "sts/syntax/parser.hpp"

#include <algorithm>
#include <utility>

namespace esokit::sts {

namespace {

bool is_plain_word(std::string_view name) {
    const Lexeme lexeme = Scanner(name).next();
    return lexeme.kind == Lexeme::Word && lexeme.length == name.size() && !name.starts_with('$') &&
           !name.ends_with('\\');
}

bool holds_name(std::string_view text, std::string_view name) {
    Scanner scanner(text);
    for (Lexeme lexeme = scanner.next(); lexeme.kind != Lexeme::End; lexeme = scanner.next()) {
        const std::size_t sigil = lexeme.kind == Lexeme::Variable ? 1 : 0;
        if (text.substr(lexeme.offset + sigil, lexeme.length - sigil) == name) return true;
    }
    return false;
}

// A string that spells the name, in a script that can turn strings into names. No rename could follow it.
std::optional<std::size_t> line_of_computed_use(const Source& source, std::string_view name) {
    const SyntaxTree tree = parse_partly(SourcePtr(SourcePtr(), &source), {}).tree;
    bool computes_names = false;
    std::optional<std::size_t> line;
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node) {
        if (tree.kind(node) != NodeKind::Expression) continue;
        const Vector<NodeId> items = tree.children(node);
        const std::string_view action = tree.written(items[0]);
        const std::size_t declared = action == "local" || action == "global" ? 1
                                     : action == "function" ? std::max<std::size_t>(items.size(), 2) - 2
                                     : action == "enum"     ? items.size()
                                                            : 0;
        computes_names = computes_names || action == "eval" || tree.kind(items[0]) == NodeKind::Variable;
        for (std::size_t index = 1; index < items.size(); ++index) {
            const NodeId item = items[index];
            if (index <= declared)
                computes_names = computes_names || (!tree.is_string(item) && tree.written(item) != "$nil");
            else if (!line && tree.is_string(item) && holds_name(tree.string(item), name))
                line = source.line_number(tree.span(item).offset);
        }
    }
    return computes_names ? line : std::nullopt;
}

} // namespace

std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name) {
    if (!is_plain_word(name))
        return formatted(
            "`{}` is no name: a name is one bare word, without a `$`, that does not start as a number does",
            abbreviated(name));
    const auto is_named = [&](const Predefined& entry) { return entry.usage.name() == name; };
    if (std::ranges::any_of(builtin_variables(), is_named)) return formatted("`${}` is built in", name);
    if (symbol.role == Role::Function && std::ranges::any_of(builtin_actions(), is_named))
        return formatted("`{}` is a built-in action, which would run in place of the function", name);

    const Source* searched = nullptr;
    for (const Span definition : symbol.definitions) {
        if (std::exchange(searched, definition.source) == definition.source) continue;
        if (const std::optional<std::size_t> line = line_of_computed_use(*searched, symbol.name))
            return formatted("the script makes names out of strings, and the one at {}:{} may mean `{}`",
                             visible(searched->name()), *line, abbreviated(symbol.name));
    }
    return std::nullopt;
}

} // namespace esokit::sts
