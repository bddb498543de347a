#pragma once

#include "common/host/host.hpp"
#include "sts/analysis/vocabulary.hpp"
#include "sts/syntax/parser.hpp"

#include <optional>
#include <span>
#include <string>

namespace esokit::sts::analysis {

// Each indexes the vector of its name in `Declarations`.
using NameId = std::uint32_t;
using ScopeId = std::uint32_t;
using BindingId = std::uint32_t;

constexpr ScopeId global_scope = 0;

// One spelling, wherever it stands.
struct Name {
    std::string_view text;
    const Predefined* action = nullptr;
    const Predefined* variable = nullptr;
    const LibraryFunction* library = nullptr; // Whether or not the script imports it.
    Vector<BindingId> bindings = {};
    Vector<ScopeId> callers = {};
    std::size_t fewest_arguments = any_number; // That a function of this name needs; 0 if it may be anything else.
    bool is_value = false;   // It is read as a variable or bound as one, so it may stand for any function.
    bool is_excused = false; // It needs no binding: the script asks whether it exists, or a warning covers it.
};

// The top level, or the body of one `function`.
struct Scope {
    Span extent = {};
    std::optional<BindingId> owner = {};
    bool escapes = false; // Its function may be kept, and called under another name.
    bool calls_values = false;
    bool calls_anything = false; // By `eval`, or by a computed action.
};

// All that binds one name in one scope.
struct Binding {
    NameId name;
    ScopeId scope;
    Analysis::Symbol symbol;
    // While its function is read: the nodes in which it is surely bound.
    NodeId sure_from = 0;
    NodeId sure_until = 0;
};

struct Mention {
    enum Kind : std::uint8_t { Definition, Variable, Action, Test };

    Kind kind;
    Span span;
    NameId name;
    ScopeId scope;                         // Of a test, the one that it looks in.
    std::optional<BindingId> binding = {}; // If the text alone settles it.
};

struct File {
    // What `check` cannot tell from a node alone.
    enum class Oddity : std::uint8_t { None, BracketedParameters, ComputedName };
    struct FailedImport {
        NodeId file;
        Error error;
        bool is_missing; // It might exist by the time that the script runs.
    };

    PartialTree parsed;
    bool is_given;
    Vector<Mention> mentions = {}; // In the order of the text.
    Vector<Oddity> oddities = {};  // For each node.
    Vector<FailedImport> failed_imports = {};
};

// Every name that some scripts or their imports bind or use.
class Declarations {
public:
    Declarations(std::span<const SourcePtr> given, Host& host, const Quirks& quirks);

    const Name* find(std::string_view text) const;
    std::optional<BindingId> binding_in(ScopeId scope, NameId name) const;
    // Scope is dynamic, so a name that is bound anywhere may be seen anywhere.
    bool is_declared(const Name& name) const {
        return !name.bindings.empty() || name.variable != nullptr || (name.library != nullptr && imports_library);
    }

    Deque<File> files; // Those given, then their imports; but not the built-in library.
    SourcePtr library;
    Vector<Name> names;
    Vector<Scope> scopes;
    Vector<Binding> bindings;
    bool imports_library = false;
    bool has_unread_code = false;    // An `eval`, or an import that could not be followed. It could bind anything.
    bool has_computed_names = false; // So could these.

private:
    friend class FileReader;

    NameId intern(std::string_view text);
    static std::uint64_t key_of(ScopeId scope, NameId name) { return std::uint64_t{scope} << 32 | name; }

    std::vector<LibraryFunction> library_functions_;
    Deque<String> decoded_names_;
    HashMap<std::string_view, NameId> name_ids_;
    HashMap<std::uint64_t, BindingId> binding_ids_;
    HashMap<std::string_view, bool> known_paths_;
};

// Whether an expression's action is spelled out.
inline bool has_named_action(const SyntaxTree& tree, NodeId expression) {
    return tree.is_string(expression + 1) || tree.kind(expression + 1) == NodeKind::Number;
}

// What `(a, $b)` was meant to name as a list of parameters.
Vector<std::string_view> bracketed_names(const SyntaxTree& tree, NodeId block);

// The name in a word, without a sigil or quotes. Nothing if it is empty or written with escapes.
std::optional<Span> name_span(const SyntaxTree& tree, NodeId word);

} // namespace esokit::sts::analysis
