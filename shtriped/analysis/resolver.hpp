#pragma once

#include "shtriped/syntax/syntax_tree.hpp"

namespace esokit::shtriped {

// A variable's number in its program. A variable is a name that one scope may declare.
using VariableId = std::uint32_t;
// Ends every chain of variables. It is never declared.
constexpr VariableId no_variable = 0;

// Whether a variable is declared when a line runs.
enum class Presence : std::uint8_t { Absent, Unknown, Present };

// What a word stands for. `variable` is the innermost one that it may mean, and nearly always the right one. When that
// is not declared at the time, the lookup goes on along `outer`.
// For a word that is declared or trashed, it is the scope's own variable, or none, with its presence before the line.
struct Meaning {
    VariableId variable = no_variable;
    Presence presence = Presence::Unknown; // Always Unknown for a variable of a scope further out.
    bool was_declared = false;             // Where the word stands. A function's body may run later than that.
};

// Finds the scopes and variables of a program, for the checker and the compiler alike.
//
// A body has no branches, so it is known which of a scope's own variables are declared at each line, unless the
// program may have hidden `e` or `h`. What the scopes around it have declared is known only at run time.
class Resolver {
public:
    static constexpr std::uint32_t no_scope = UINT32_MAX;

    // A definition, or the top level of a file. They are numbered in the order of the text.
    struct Scope {
        std::uint32_t parent; // A later file's top level is a child of the one before.
        const SyntaxTree* tree;
        std::optional<std::uint32_t> line; // Of a definition.
        Vector<VariableId> variables = {}; // The parameters first.
    };
    struct Variable {
        Name name = 0;
        std::uint32_t scope = no_scope;
        VariableId outer = no_variable; // The one that this hides while it is declared.
        bool may_be_trashed = false;
        Presence presence = Presence::Absent; // At the line of its scope that was resolved last.
    };
    struct File {
        std::uint32_t top_level;
        Vector<Meaning> meanings; // By word.
    };

    explicit Resolver(const Names& names) : names_(names) {}

    // The tree must stay where it is.
    File add_file(const SyntaxTree& tree);
    // All entries of a REPL share one top level. A later entry may declare any name in it.
    File add_entry(const SyntaxTree& tree);

    const Deque<Scope>& scopes() const { return scopes_; }
    const Vector<Variable>& variables() const { return variables_; }
    // The names that a scope and those around it declare at some line, or enough of them to find a misspelling.
    std::vector<std::string> names_around(std::uint32_t scope) const;

private:
    std::uint32_t add_scope(std::uint32_t parent, const SyntaxTree& tree, std::optional<std::uint32_t> line);
    VariableId add_variable(std::uint32_t scope, Name name);
    File resolve_top_level(const SyntaxTree& tree);
    void resolve_body(std::uint32_t scope, std::size_t begin, std::size_t end, File& file);
    void resolve_definition(std::uint32_t parent, std::size_t line, File& file);
    void resolve_call(std::uint32_t scope, std::span<const Identifier> words, std::span<Meaning> meanings);
    Meaning look_up(std::uint32_t scope, Name name) const;
    Meaning change_presence(std::uint32_t scope, Name name, Presence presence);

    const Names& names_;
    Deque<Scope> scopes_;
    Vector<Variable> variables_{Variable{}};
    Vector<VariableId> innermost_; // By name: the head of its chain of variables, where the resolver now is.
    std::uint32_t top_level_ = no_scope;
    bool has_entries_ = false;
};

// The built-in that a call is sure to run, with its one argument.
inline std::optional<Builtin> builtin_run_by(std::span<const Identifier> words, const Meaning& callee) {
    if (callee.variable != no_variable || words.size() != 2) return std::nullopt;
    return builtin_named(words[0].name);
}

} // namespace esokit::shtriped
