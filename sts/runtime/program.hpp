#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/instructions.hpp"
#include "sts/runtime/symbols.hpp"
#include "sts/syntax/syntax_tree.hpp"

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

// Where one instruction last found its key, a literal, in a record.
struct FieldCache : Metered {
    inline static const Shape unseen{};

    const Shape* shape = &unseen;
    std::size_t position = 0;
    Value key = {};
};

// The code that one computed action has run, by the name that it had.
struct ComputedCode : Table, Metered {
    ComputedCode() { make_room(); }
};

// An inlined function that calls itself. A call saves the scratch values that it will overwrite, and binds no name.
struct Routine : Metered {
    Vector<Value*> parameters;
    Vector<Value*> locals; // With the temporaries.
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
    Vector<Vector<Instruction>> parts; // The functions and loops that were compiled when they were reached.
    std::size_t stack_need = 0;

    Vector<Value> constants; // These include the cells of the nameless symbols.
    Vector<std::unique_ptr<Symbol>> literals;
    Vector<std::unique_ptr<Symbol>> scratch;
    Vector<std::unique_ptr<Symbol>> aliases; // These have a cell only within a run.
    Vector<std::unique_ptr<FieldCache>> field_caches;
    Vector<std::unique_ptr<Routine>> routines;
    Vector<SourcePtr> inlined_sources; // So that no other function can come to have their functions' identities.
    Vector<std::unique_ptr<ComputedCode>> computed;
};

// A function value. A unit's own code runs as a function too, though one that opens no scope.
struct Function : Object {
    // The argument count with which it can be entered directly; none for a native one.
    std::size_t exact_count = any_number;
    const Instruction* entry = nullptr;
    std::size_t stack_need = 0;
    Vector<Symbol*> parameters;
    // Equal for functions that are sure to do the same: where their text is. Null if a parameter's name was computed.
    const char* identity = nullptr;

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

inline const Value& native_function(Store& store, Symbols& symbols, const Action& action) {
    Value& made = symbols.intern(action.name).native;
    if (made.is_nil()) {
        made = new_function(store);
        made.function().native = &action;
        made.function().name = action.name;
    }
    return made;
}

} // namespace esokit::sts
