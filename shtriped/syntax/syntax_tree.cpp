#include "shtriped/syntax/syntax_tree.hpp"

namespace esokit::shtriped {

Outline outline_of(const SyntaxTree& tree, const Names& names) {
    Outline outline;
    outline.push_back({0, "program", {}, Span::between(*tree.source, 0, tree.source->text().size())});
    for (std::size_t line = 0; line < tree.lines.size(); ++line) {
        const auto words = tree.words(line);
        const bool defines = tree.is_definition(line);
        const std::size_t depth = tree.lines[line].depth + std::size_t{1};
        if (tree.lines[line].is_broken) {
            outline.push_back({depth, "error", {}, tree.span(line)});
            continue;
        }
        outline.push_back(
            {depth, defines ? "definition" : "call", std::string(names.text(words[0].name)), tree.span(line)});
        for (const Identifier& word : words.subspan(1))
            outline.push_back(
                {depth + 1, defines ? "parameter" : "argument", std::string(names.text(word.name)), tree.span(word)});
    }
    return outline;
}

} // namespace esokit::shtriped
