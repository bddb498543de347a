#include "tools/hunt/edits.hpp"

#include <algorithm>
#include <map>

namespace esokit::hunt {
namespace {

// A word that the program's author may have chosen, and where it stands, without any sigil.
struct ChosenName {
    std::string_view text;
    std::vector<Range> uses;
};

// In the order of their first use.
std::vector<ChosenName> chosen_names(const Draft& draft) {
    const Notation& notation = draft.notation;
    std::vector<ChosenName> names;
    std::map<std::string_view, std::size_t> places;
    for (Range word : draft.layout.words) {
        if (word.size() > notation.sigil.size() && draft.layout.at(word).starts_with(notation.sigil))
            word.begin += notation.sigil.size();
        const std::string_view text = draft.layout.at(word);
        if (notation.quotes.find(text.front()) != std::string_view::npos || text == notation.block_end ||
            std::ranges::find(draft.built_in_names, text) != draft.built_in_names.end() ||
            std::ranges::find(notation.plain_operands, text) != notation.plain_operands.end())
            continue;
        const auto place = places.try_emplace(text, names.size());
        if (place.second) names.push_back({text, {}});
        names[place.first->second].uses.push_back(word);
    }
    return names;
}

void add_renaming(Edit& edit, const ChosenName& name, std::string_view text) {
    for (const Range use : name.uses) edit.source.push_back({use, std::string(text)});
}

void add_deletion_around(Edit& edit, const Layout& layout, Range word) {
    if (const Layout::Statement* statement = layout.statement_around(word)) edit.source.push_back({statement->whole});
}

// The word that comes `count` after this one on its line, with the space before it.
std::optional<Range> word_after(const Layout& layout, Range word, std::size_t count) {
    const auto rest = layout.words_in({word.end, std::min(layout.text.find('\n', word.end), layout.text.size())});
    if (rest.size() < count) return std::nullopt;
    return Range{rest[count - 1].begin - 1, rest[count - 1].end};
}

// `f12` gives `f`, `g` and so on; `i__ab` gives `i__a`; any other name gives `x`.
std::string shorter_name(std::string_view name, const std::set<std::string, std::less<>>& taken) {
    const std::string_view stem = name.substr(0, name.rfind('_') + 1);
    const std::string_view letters = !stem.empty() ? "abcdefg" : name.starts_with('f') ? "fgkj" : "xyzabcnmuv";
    for (const char letter : letters)
        if (std::string shorter = std::string(stem) + letter; shorter.size() < name.size() && !taken.contains(shorter))
            return shorter;
    return {};
}

} // namespace

Edits delete_names(const Draft& draft) {
    constexpr std::size_t most_arguments = 4;
    Edits edits;
    for (const ChosenName& name : chosen_names(draft)) {
        if (name.uses.size() < 2) continue;
        Edit& with_statements = edits.emplace_back();
        for (const Range use : name.uses) add_deletion_around(with_statements, draft.layout, use);
        // A parameter, and the argument for it in each call.
        for (std::size_t position = 1; position <= most_arguments; ++position) {
            Edit column;
            for (const Range use : name.uses)
                if (const auto word = word_after(draft.layout, use, position)) column.source.push_back({*word});
            if (column.source.size() > 1) edits.push_back(std::move(column));
        }
    }
    return edits;
}

Edits inline_values(const Draft& draft) {
    const Layout& layout = draft.layout;
    const std::string_view sigil = draft.notation.sigil;
    Edits edits;
    if (draft.notation.plain_operands.empty()) return edits; // The language has no literals.
    for (const ChosenName& name : chosen_names(draft)) {
        for (std::size_t index = 0; index + 1 < name.uses.size() && index < 2; ++index) {
            // Takes the statement for an assignment of all that follows the name.
            const Layout::Statement* statement = layout.statement_around(name.uses[index]);
            if (statement == nullptr || name.uses[index].end + 1 >= statement->whole.end) continue;
            std::string_view value = layout.at({name.uses[index].end + 1, statement->whole.end - 1});
            if (value.ends_with(draft.notation.block_end)) value.remove_suffix(draft.notation.block_end.size());
            value = value.substr(0, value.find_last_not_of(' ') + 1);

            if (value.empty() || statement->whole.contains(name.uses[index + 1])) continue;
            Edit& edit = edits.emplace_back(Edit{{{statement->whole}}});
            for (Range use : std::span(name.uses).subspan(index + 1)) {
                if (layout.text.substr(0, use.begin).ends_with(sigil)) use.begin -= sigil.size();
                edit.source.push_back({use, std::string(value)});
            }
        }
    }
    return edits;
}

Edits inline_calls(const Draft& draft) {
    const Layout& layout = draft.layout;
    const std::span<const Layout::Group> groups = std::span(layout.groups).subspan(1);
    Edits edits;
    for (const ChosenName& name : chosen_names(draft)) {
        const Layout::Statement* definition = layout.statement_around(name.uses.front());
        if (name.uses.size() != 2 || definition == nullptr || definition->whole.contains(name.uses.back())) continue;
        const auto body = std::ranges::find_if(groups, [&](const Layout::Group& group) {
            return group.whole.begin >= name.uses.front().end && definition->whole.contains(group.whole);
        });
        if (body == groups.end()) continue;
        // The call is the name and the items after it, up to the end of its line or group.
        for (const Layout::Group& group : layout.groups) {
            const auto callee = std::ranges::find(group.items, name.uses.back().begin, &Range::begin);
            if (callee == group.items.end()) continue;
            const auto end =
                std::find_if(callee, group.items.end(), [&](Range item) { return layout.at(item) == "\n"; });
            const std::string inlined = substituted(
                draft, body->whole, layout.words_in({name.uses.front().end, body->whole.begin}), {callee + 1, end});
            edits.push_back({{{definition->whole}, {{callee->begin, (end - 1)->end}, inlined}}});
        }
    }
    return edits;
}

Edits merge_names(const Draft& draft) {
    constexpr std::size_t most_names = 14;
    std::vector<ChosenName> names = chosen_names(draft);
    std::erase_if(names, [](const ChosenName& name) { return name.uses.size() < 2; });
    Edits edits;
    for (std::size_t later = names.size(); later-- > 0 && names.size() <= most_names;) {
        for (std::size_t earlier = 0; earlier < later; ++earlier) {
            Edit& edit = edits.emplace_back();
            add_renaming(edit, names[later], names[earlier].text);
            add_deletion_around(edit, draft.layout, names[later].uses.front()); // Its declaration.
        }
    }
    return edits;
}

Edits shorten_names(const Draft& draft) {
    const std::vector<ChosenName> names = chosen_names(draft);
    std::set<std::string, std::less<>> taken;
    for (const ChosenName& name : names) taken.emplace(name.text);
    for (const Range word : draft.layout.words) taken.emplace(draft.layout.at(word));
    Edits edits;
    for (const ChosenName& name : names) {
        const std::string shorter = shorter_name(name.text, taken);
        if (!shorter.empty()) add_renaming(edits.emplace_back(), name, shorter);
    }
    return edits;
}

} // namespace esokit::hunt
