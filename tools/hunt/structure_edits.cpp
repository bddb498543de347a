#include "tools/hunt/edits.hpp"

#include <algorithm>

namespace esokit::hunt {
namespace {

std::string spliced(std::string_view text, std::vector<Splice> splices) {
    std::ranges::stable_sort(splices, [](const Splice& left, const Splice& right) {
        return std::pair(left.range.begin, right.range.end) < std::pair(right.range.begin, left.range.end);
    });
    std::string result;
    std::size_t copied = 0;
    for (const Splice& splice : splices) {
        if (splice.range.begin < copied) continue;
        result.append(text.substr(copied, splice.range.begin - copied)).append(splice.text);
        copied = splice.range.end;
    }
    return result.append(text.substr(copied));
}

Edit replacing(Range range, std::string_view text = {}) {
    return {{{range, std::string(text)}}};
}

// With the spaces before it, unless they are an indent or there are none; then with those after it.
Range with_spaces(std::string_view text, Range range) {
    const std::size_t before = text.substr(0, range.begin).find_last_not_of(" \t");
    if (before != std::string_view::npos && text[before] != '\n' && before + 1 < range.begin)
        return {before + 1, range.end};

    return {range.begin, std::min(text.find_first_not_of(" \t", range.end), text.size())};
}

std::string dedented(std::string_view lines, std::string_view indent) {
    std::string result;
    while (!lines.empty()) {
        if (lines.starts_with(indent)) lines.remove_prefix(indent.size());
        const std::string_view line = lines.substr(0, std::min(lines.find('\n'), lines.size() - 1) + 1);
        result += line;
        lines.remove_prefix(line.size());
    }
    return result;
}

// The last come first: what is later uses what is earlier. A few neighbours are tried at every offset.
template <class Add>
void for_each_window(std::size_t size, std::size_t count, Add add) {
    const std::size_t stride = count <= 3 ? 1 : count;
    for (std::size_t end = size; end >= count; end -= std::min(end, stride)) add(end - count, end - 1);
}

} // namespace

Sample Edit::applied_to(const Sample& sample) const {
    std::string text = spliced(sample.source, source);
    if (!text.empty() && !text.ends_with('\n') && sample.source.ends_with('\n')) text += '\n';
    return {std::move(text), input.value_or(sample.input), sample.needs_library};
}

std::string substituted(const Draft& draft, Range part, std::span<const Range> parameters,
                        std::span<const Range> arguments) {
    const Layout& layout = draft.layout;
    std::vector<Splice> splices;
    for (const Range word : layout.words_in(part))
        for (std::size_t index = 0; index < std::min(parameters.size(), arguments.size()); ++index)
            if (layout.at(word) == std::string(draft.notation.sigil).append(layout.at(parameters[index])))
                splices.push_back(
                    {{word.begin - part.begin, word.end - part.begin}, std::string(layout.at(arguments[index]))});
    return spliced(layout.at(part), std::move(splices));
}

Edits delete_statements(const Draft& draft, std::size_t count) {
    Edits edits;
    for (const std::vector<Layout::Statement>& block : draft.layout.blocks)
        for_each_window(block.size(), count, [&](std::size_t first, std::size_t last) {
            edits.push_back(replacing({block[first].whole.begin, block[last].whole.end}));
        });
    return edits;
}

Edits delete_items(const Draft& draft, std::size_t count) {
    Edits edits;
    for (const Layout::Group& group : draft.layout.groups)
        for_each_window(group.items.size(), count, [&](std::size_t first, std::size_t last) {
            // Empty brackets have rules of their own, so a plain operand says more.
            if (count == group.items.size() && !draft.notation.plain_operands.empty()) return;
            const Range items{group.items[first].begin, group.items[last].end};
            // Where lines are statements, joining them would make the program shorter and harder to read.
            if (draft.notation.indent.empty() || draft.layout.at(items).find('\n') == std::string_view::npos)
                edits.push_back(replacing(with_spaces(draft.layout.text, items)));
        });
    return edits;
}

Edits delete_two_statements(const Draft& draft) {
    constexpr std::size_t most_statements = 12;
    std::vector<Range> all;
    for (const std::vector<Layout::Statement>& block : draft.layout.blocks)
        for (const Layout::Statement& statement : block) all.push_back(statement.whole);
    Edits edits;
    for (std::size_t first = 0; first < all.size() && all.size() <= most_statements; ++first)
        for (std::size_t second = first + 1; second < all.size(); ++second)
            edits.push_back({{{all[first]}, {all[second]}}});
    return edits;
}

Edit delete_every(const Draft& draft, std::string_view token) {
    Edit edit;
    for (const std::string_view found : draft.notation.tokens(draft.layout.text)) {
        if (found != token) continue;
        const auto begin = static_cast<std::size_t>(found.data() - draft.layout.text.data());
        const Range range{begin, begin + found.size()};
        const Layout::Statement* statement = draft.layout.statement_around(range);
        edit.source.push_back({statement == nullptr || draft.notation.indent.empty() ? range : statement->whole});
    }
    return edit;
}

Edits unwrap_blocks(const Draft& draft) {
    constexpr std::size_t most_calls = 3;
    const Layout& layout = draft.layout;
    Edits edits;
    for (const std::vector<Layout::Statement>& block : layout.blocks) {
        for (const Layout::Statement& statement : block) {
            const std::span<const Range> heading = layout.words_in({statement.whole.begin, statement.body.begin});
            if (statement.body.size() == 0 || heading.empty()) continue;
            // As a condition or a loop, its body runs once or twice. As a function, it runs where it is called.
            const std::string body = dedented(layout.at(statement.body), draft.notation.indent);
            edits.push_back(replacing(statement.whole, body));
            Edit inlined = replacing(statement.whole);
            for (const Layout::Statement& call : block) {
                const std::span<const Range> words = layout.words_in(call.whole);
                if (call.body.size() > 0 || words.empty() || layout.at(words[0]) != layout.at(heading[0])) continue;
                const std::string called = substituted(draft, statement.body, heading, words);
                inlined.source.push_back({call.whole, dedented(called, draft.notation.indent)});
            }
            if (inlined.source.size() == 1)
                edits.push_back(replacing(statement.whole, body + body));
            else if (inlined.source.size() <= 1 + most_calls)
                edits.push_back(std::move(inlined));
        }
    }
    return edits;
}

Edits unwrap_groups(const Draft& draft) {
    constexpr std::size_t most_items = 8;
    const Layout& layout = draft.layout;
    Edits edits;
    for (const Layout::Group& group : std::span(layout.groups).subspan(1)) {
        const Range operand{group.operand, group.whole.end};
        std::string_view inside = layout.at({group.whole.begin + 1, group.whole.end - 1});
        edits.push_back(replacing(operand, inside));
        if (const Layout::Statement* statement = layout.statement_around(group.whole)) {
            const bool is_block = inside.starts_with('\n');
            inside = inside.substr(is_block ? 1 : 0, inside.find_last_not_of(" \n") + (is_block ? 0 : 1));
            edits.push_back(replacing(statement->whole, dedented(inside, draft.notation.indent) + '\n'));
        }
        if (group.items.empty() || group.items.size() > most_items) continue;
        if (draft.notation.indent.empty()) {
            // Without lines, a group may be a loop that ends in its test: it runs once, or twice.
            const std::string round(layout.at({group.whole.begin + 1, group.items.back().begin}));
            edits.push_back(replacing(group.whole, round));
            if (round.find_first_of(draft.notation.brackets) == std::string::npos)
                edits.push_back(replacing(group.whole, round + round));
        }
        if (draft.notation.plain_operands.empty()) continue;
        for (const Range item : group.items) edits.push_back(replacing(operand, layout.at(item)));
    }
    return edits;
}

Edits unwrap_two_groups(const Draft& draft) {
    constexpr std::size_t most_singles = 12;
    const Edits singles = unwrap_groups(draft);
    Edits edits;
    if (singles.size() > most_singles) return edits;
    for (const Edit& first : singles)
        for (const Edit& second : singles)
            if (first.source.front().range.end <= second.source.front().range.begin)
                edits.push_back({{first.source.front(), second.source.front()}});
    return edits;
}

Edits move_groups(const Draft& draft) {
    constexpr std::size_t most_groups = 10;
    const Layout& layout = draft.layout;
    const std::span<const Layout::Group> groups = std::span(layout.groups).subspan(1);
    Edits edits;
    if (groups.size() > most_groups || draft.notation.plain_operands.empty()) return edits;
    for (const Layout::Group& from : groups) {
        const Layout::Statement* emptied = layout.statement_around(from.whole);
        for (const Layout::Group& to : groups)
            if (emptied != nullptr && to.whole.begin >= emptied->whole.end)
                edits.push_back({{{emptied->whole}, {to.whole, std::string(layout.at(from.whole))}}});
    }
    return edits;
}

Edits use_plain_operands(const Draft& draft) {
    const Layout& layout = draft.layout;
    std::vector<Range> operands;
    for (const Layout::Group& group : std::span(layout.groups).subspan(1))
        operands.push_back({group.operand, group.whole.end});
    // Words that punctuation joins, such as an object and its member.
    for (const Layout::Group& group : layout.groups)
        for (const std::size_t count : {std::size_t{5}, std::size_t{3}})
            for (std::size_t first = 0; first + count <= group.items.size(); ++first)
                if (const Range chain{group.items[first].begin, group.items[first + count - 1].end};
                    layout.at(chain).find_first_of(" \n") == std::string_view::npos)
                    operands.push_back(chain);
    operands.insert(operands.end(), layout.words.begin(), layout.words.end());
    Edits edits;
    for (const Range operand : operands) {
        for (const std::string_view plain : draft.notation.plain_operands) {
            if (plain == layout.at(operand) || (operand.size() == 1 && plain.size() > 1)) break;
            edits.push_back(replacing(operand, plain));
        }
    }
    return edits;
}

Edits use_rewrites(const Draft& draft) {
    const std::string_view text = draft.layout.text;
    Edits edits;
    for (const Notation::Rewrite& rewrite : draft.notation.rewrites)
        for (std::size_t at = text.find(rewrite.from); at != std::string_view::npos;
             at = text.find(rewrite.from, at + 1))
            edits.push_back(replacing({at, at + rewrite.from.size()}, rewrite.to));
    return edits;
}

} // namespace esokit::hunt
