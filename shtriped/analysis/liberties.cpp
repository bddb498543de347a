#include "shtriped/analysis/liberties.hpp"

#include "shtriped/syntax/parser.hpp"
#include "shtriped/syntax/printer.hpp"

#include <algorithm>

namespace esokit::shtriped {

void grant_liberties(const Analysis& analysis, Liberties& liberties) {
    liberties.is_lexical = true;
    liberties.nth_name = [](std::string_view /*kind*/, std::size_t index) { return nth_identifier(index); };

    Names names;
    const SyntaxTree tree = parse(analysis.sources.front(), names);
    const bool may_hide_declare = std::ranges::any_of(analysis.symbols, [](const Analysis::Symbol& symbol) {
        return symbol.name == "e" && !symbol.definitions.empty();
    });
    for (std::size_t line = 0; line < tree.lines.size(); ++line) {
        const auto words = tree.words(line);
        const bool declares =
            words.size() == 2 && builtin_named(words[0].name) == Builtin::Declare && !may_hide_declare;
        if (!tree.is_definition(line) && !declares) continue;

        // A function gives the value of its last line, or of the line before a `d` that fails.
        const std::size_t next = tree.lines[line].next, depth = tree.lines[line].depth;
        const bool may_be_result = depth > 0 && (next == tree.lines.size() || tree.lines[next].depth < depth ||
                                                 builtin_named(tree.words(next)[0].name) == Builtin::Decrement);
        if (may_be_result) continue;
        const Name name = words[tree.is_definition(line) ? 0 : 1].name;
        liberties.removable.push_back({tree.span_with_body(line), std::string(names.text(name))});
    }
}

} // namespace esokit::shtriped
