#pragma once

#include "sahutorepol/analysis/resolver.hpp"
#include "sahutorepol/compiler/emitter.hpp"

namespace esokit::sahutorepol {

// Gives one function's variables their places, and emits their reads and writes.
class VariableAccess {
public:
    // `scope` is null at a top level. `enclosing` belongs to the function that this one is written in.
    VariableAccess(Emitter& emitter, const Scope* scope, VariableAccess* enclosing)
        : emitter_(emitter), scope_(scope), enclosing_(enclosing) {}

    // Lays out the frame, and emits what must run before the body.
    void begin_function(std::size_t parameter_count, bool takes_object);
    Operand load_result();

    // The result may be the variable's own register.
    Operand load(const Lookup& lookup);
    void store(const Lookup& lookup, Operand value);

private:
    struct Place {
        enum class Kind : std::uint8_t { Register, Cell, Captured, Global };
        Kind kind;
        std::uint32_t index;
        char type;
    };

    Place place_of(const Variable& variable);
    Place add_place(const Variable& variable, std::optional<Operand> initial);
    Operand make_cell(char type, Name name, std::optional<Operand> initial);
    void begin_return_method(const Variable& variable);
    Operand read(Place place);
    void write(Place place, Operand value);
    void check_declared(Operand value, Name name);

    Emitter& emitter_;
    const Scope* scope_;
    VariableAccess* enclosing_;
    HashMap<const Variable*, Place> places_;
    std::optional<Place> result_; // None in a method.
};

} // namespace esokit::sahutorepol
