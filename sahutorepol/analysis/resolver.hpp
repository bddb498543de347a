#pragma once

#include "common/quirks.hpp"
#include "sahutorepol/syntax/syntax_tree.hpp"

namespace esokit::sahutorepol {

struct Scope;

struct Variable {
    Name name = no_name;
    const Scope* scope = nullptr; // Null for a variable of the file.
    Variable* outer = nullptr;    // The variable of this name in the nearest enclosing function.
    bool is_captured = false;     // An inner function uses it, so it lives in a cell.
    // A function's `__mr` that is only ever called. No method is made: the variable holds the result itself.
    bool holds_result = false;
    // While resolving: it has been declared on every path to this point.
    bool is_declared = false;

    const Node* declaration = nullptr; // The first, or the parameter.
    std::size_t writes = 0;            // Declarations and settings, in the text.
};

// The variables that belong to a call of one function: its parameters first.
struct Scope {
    Vector<Variable*> variables;
    Variable* return_method = nullptr; // Null in a method.
};

// A declaration is an instruction, so which variable a name means can depend on the run:
// it is the first of the candidates that has been declared by then.
struct Lookup {
    std::span<Variable* const> candidates;
    bool is_certain; // The last candidate is sure to be declared.
};

// Finds the variables that each name in a tree can mean, and records that in the tree.
class Resolver {
public:
    Resolver(Node& root, const QuirkSet& quirks);

    // A use has one, and so has a declaration unless it is a member's.
    static bool has_lookup(const Node& node) { return node.resolution != 0; }
    Lookup lookup(const Node& node) const;
    const Scope& scope(const Node& function) const { return scopes_[function.children.front().resolution]; }
    const Deque<Variable>& variables() const { return variables_; }

private:
    struct StoredLookup {
        std::uint32_t first;
        std::uint32_t count;
        bool is_certain;
    };
    // Shallow binding: what a name means in the function being resolved.
    struct Meaning {
        Variable* innermost = nullptr;
        Variable* in_file = nullptr;
    };

    void resolve(Node& node);
    void resolve_block(Node& block);
    void resolve_function(Node& function);
    void resolve_use(Node& variable, bool is_callee);
    void resolve_declaration(Node& declaration);
    Variable& add_local(Name name);
    void add_locals(const Node& block);
    Variable& file_variable(Name name);
    void mark_declared(Variable& variable);
    void add_candidate(Variable& variable);
    void finish_lookup(Node& node, std::size_t first);

    bool globals_come_first_;
    Scope* scope_ = nullptr;
    Deque<Scope> scopes_;
    Deque<Variable> variables_;
    HashMap<Name, Meaning, Name::Hash> meanings_;
    Vector<Variable*> newly_declared_; // A block forgets at its end what it declared: it may not have run.
    Vector<Variable*> candidates_;
    Vector<StoredLookup> lookups_{1}; // The first stands for none.
};

} // namespace esokit::sahutorepol
