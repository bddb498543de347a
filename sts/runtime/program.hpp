#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/instructions.hpp"
#include "sts/runtime/symbols.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <map>
#include <memory>
#include <string>
#include <utility>

namespace esokit::sts {

// A parsed file or `eval` text. It outlives compilation, for messages and for actions whose names are computed.
struct Script {
    Script(SyntaxTree parsed, std::string file) : tree(std::move(parsed)), file_name(std::move(file)) {
        if (Meter* meter = Meter::current()) meter->charge(tree.source()->text().size());
    }
    ~Script() {
        if (Meter* meter = Meter::current()) meter->refund(tree.source()->text().size());
    }
    Script(const Script&) = delete;
    Script& operator=(const Script&) = delete;

    SyntaxTree tree;
    std::string file_name; // What `self-name` gives.

    bool is_library() const { return tree.source()->is_standard_library(); }
};

// The code of a script or of one computed action, with that of all functions in it. It starts at its first instruction.
struct Unit {
    explicit Unit(std::shared_ptr<const Script> compiled) : script(std::move(compiled)) {}
    ~Unit() {
        for (const std::unique_ptr<Symbol>& symbol : scratch) symbol->cell->value.release(); // It is only borrowed.
    }
    Unit(const Unit&) = delete;
    Unit& operator=(const Unit&) = delete;

    Span span(const Instruction& instruction) const { return script->tree.span(instruction.node); }

    std::shared_ptr<const Script> script;
    Vector<Instruction> code;
    std::size_t stack_need = 0;

    Vector<Value> constants; // These include the cells of the nameless symbols.
    Vector<std::unique_ptr<Symbol>> literals;
    Vector<std::unique_ptr<Symbol>> scratch;

    // The code that each computed action has run, by its expression and name.
    using Site = std::pair<NodeId, const Symbol*>;
    std::map<Site, Value, std::less<>, Allocator<std::pair<const Site, Value>>> computed;
};

// A function value. A unit's own code runs as a function too, though one that opens no scope.
struct Function : Object {
    // The argument count with which it can be entered directly; none for a native one.
    std::size_t exact_count = any_number;
    const Instruction* entry = nullptr;
    std::size_t stack_need = 0;
    Symbol* first_parameter = nullptr; // Saves the commonest calls a load.
    Vector<Symbol*> parameters;

    std::shared_ptr<Unit> unit;
    NodeId definition = 0; // The `function` expression.
    const Action* native = nullptr;
    std::string_view name; // A symbol's or a literal.
    Function* next_dying = nullptr;

    bool is_library() const { return native != nullptr || unit->script->is_library(); }
};

static_assert(sizeof(Function) <= Pool::largest);

inline std::size_t parameter_count(const Function& function) {
    return function.native != nullptr ? function.native->least : function.parameters.size();
}

inline Value new_function(Store& store) {
    return Value::adopt(::new (store.pool().take(sizeof(Function))) Function);
}

} // namespace esokit::sts
