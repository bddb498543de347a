#include "shtriped/analysis/resolver.hpp"

#include "common/host/polling.hpp"

#include <utility>

namespace esokit::shtriped {
namespace {

bool has_form_of(Builtin builtin, std::span<const Identifier> words) {
    return words.size() == 2 && builtin_named(words[0].name) == builtin;
}

} // namespace

Resolver::File Resolver::add_file(const SyntaxTree& tree) {
    innermost_.resize(names_.size(), no_variable);
    top_level_ = add_scope(top_level_, tree, std::nullopt);
    return resolve_top_level(tree);
}

Resolver::File Resolver::add_entry(const SyntaxTree& tree) {
    innermost_.resize(names_.size(), no_variable);
    if (!has_entries_) top_level_ = add_scope(top_level_, tree, std::nullopt);
    has_entries_ = true;
    scopes_[top_level_].tree = &tree;
    // An entry that was refused halfway may have left its functions' variables in the chains.
    for (VariableId& head : innermost_)
        while (head != no_variable && scopes_[variables_[head].scope].line) head = variables_[head].outer;
    for (const Identifier& word : tree.all_words) add_variable(top_level_, word.name);
    // An earlier entry may have stopped at any line.
    for (const VariableId id : scopes_[top_level_].variables) variables_[id].presence = Presence::Unknown;
    return resolve_top_level(tree);
}

std::uint32_t Resolver::add_scope(std::uint32_t parent, const SyntaxTree& tree, std::optional<std::uint32_t> line) {
    scopes_.push_back({parent, &tree, line});
    return static_cast<std::uint32_t>(scopes_.size() - 1);
}

VariableId Resolver::add_variable(std::uint32_t scope, Name name) {
    const VariableId outer = innermost_[name];
    if (variables_[outer].scope == scope) return outer;
    const auto id = static_cast<VariableId>(variables_.size());
    poll_now_and_then(id);
    variables_.push_back({name, scope, outer});
    scopes_[scope].variables.push_back(id);
    innermost_[name] = id;
    return id;
}

Resolver::File Resolver::resolve_top_level(const SyntaxTree& tree) {
    File file{top_level_, Vector<Meaning>(tree.all_words.size())};
    resolve_body(top_level_, 0, tree.lines.size(), file);
    return file;
}

void Resolver::resolve_body(std::uint32_t scope, std::size_t begin, std::size_t end, File& file) {
    const SyntaxTree& tree = *scopes_[scope].tree;
    for (std::size_t line = begin; line < end; line = tree.lines[line].next) {
        const auto words = tree.words(line);
        if (tree.is_definition(line))
            add_variable(scope, words[0].name);
        else if (has_form_of(Builtin::Declare, words))
            add_variable(scope, words[1].name);
    }
    for (std::size_t line = begin; line < end; line = tree.lines[line].next) {
        poll_now_and_then(line);
        if (tree.is_definition(line))
            resolve_definition(scope, line, file);
        else
            resolve_call(scope, tree.words(line), std::span(file.meanings).subspan(tree.lines[line].first_word));
    }
}

void Resolver::resolve_definition(std::uint32_t parent, std::size_t line, File& file) {
    const SyntaxTree& tree = *scopes_[parent].tree;
    const auto words = tree.words(line);
    const auto meanings = std::span(file.meanings).subspan(tree.lines[line].first_word);
    meanings[0] = change_presence(parent, words[0].name, Presence::Present);

    const std::uint32_t scope = add_scope(parent, tree, static_cast<std::uint32_t>(line));
    for (std::size_t index = 1; index < words.size(); ++index) {
        add_variable(scope, words[index].name);
        meanings[index] = change_presence(scope, words[index].name, Presence::Present);
    }
    resolve_body(scope, line + 1, tree.lines[line].next, file);
    for (const VariableId id : scopes_[scope].variables) innermost_[variables_[id].name] = variables_[id].outer;
}

void Resolver::resolve_call(std::uint32_t scope, std::span<const Identifier> words, std::span<Meaning> meanings) {
    meanings[0] = look_up(scope, words[0].name);
    const bool may_be_builtin = meanings[0].presence != Presence::Present;
    const bool declares = has_form_of(Builtin::Declare, words);
    if (may_be_builtin && (declares || has_form_of(Builtin::Trash, words))) {
        const bool is_sure = meanings[0].variable == no_variable;
        const Presence after = !is_sure ? Presence::Unknown : declares ? Presence::Present : Presence::Absent;
        meanings[1] = change_presence(scope, words[1].name, after);
        if (is_sure) return;
    }
    for (std::size_t index = 1; index < words.size(); ++index) meanings[index] = look_up(scope, words[index].name);
}

Meaning Resolver::look_up(std::uint32_t scope, Name name) const {
    VariableId id = innermost_[name];
    if (variables_[id].scope == scope && variables_[id].presence == Presence::Absent) id = variables_[id].outer;
    const Variable& variable = variables_[id];
    return {id, variable.scope == scope ? variable.presence : Presence::Unknown,
            variable.presence == Presence::Present};
}

Meaning Resolver::change_presence(std::uint32_t scope, Name name, Presence presence) {
    const VariableId id = innermost_[name];
    Variable& variable = variables_[id];
    if (variable.scope != scope) return {no_variable, Presence::Absent};
    variable.may_be_trashed |= presence != Presence::Present;
    const Presence before = std::exchange(variable.presence, presence);
    return {id, before, before == Presence::Present};
}

std::vector<std::string> Resolver::names_around(std::uint32_t scope) const {
    constexpr std::size_t most = 2000, longest = 200; // So that a search is quick enough to make for each warning.
    std::vector<std::string> names;
    std::size_t seen = 0;
    for (; scope != no_scope; scope = scopes_[scope].parent)
        for (const VariableId id : scopes_[scope].variables) {
            if (++seen > most) return names;
            if (const std::string_view text = names_.text(variables_[id].name); text.size() <= longest)
                names.emplace_back(text);
        }
    return names;
}

} // namespace esokit::shtriped
