#pragma once

#include "sahutorepol/analysis/resolver.hpp"
#include "sahutorepol/compiler/emitter.hpp"

namespace esokit::sahutorepol {

// Gives one function's variables their places, and emits their reads and writes.
class VariableAccess {
public:
    // `scope` is null at a top level.
    VariableAccess(Emitter& emitter, const Scope* scope) : emitter_(emitter), scope_(scope) {}

    // Lays out the frame, and emits what must run before the body.
    void begin_function(std::size_t parameter_count, bool takes_object);
    Operand load_result();

    // The result may be the variable's own register.
    Operand load(const Lookup& lookup);
    void store(const Lookup& lookup, Operand value);

    // The variables of enclosing functions whose cells the closure must hold, in order.
    const Vector<const Variable*>& captured() const { return captured_; }
    // For an inner function to capture.
    Operand cell_of(const Variable& variable) { return cell_at(place_of(variable)); }

private:
    struct Place {
        enum class Kind : std::uint8_t { Register, Cell, Captured, Global };
        Kind kind;
        std::uint32_t index;
        char type;
    };

    Place place_of(const Variable& variable);
    Place add_place(const Variable& variable, std::optional<Operand> initial);
    Operand make_cell(char type, Name name, Operand initial);
    void begin_return_method(const Variable& variable);
    Operand cell_at(Place place);
    Operand read(Place place);
    void write(Place place, Operand value);
    void check_declared(Place place, Name name);
    // Of the last candidate.
    Operand load_last(const Lookup& lookup);

    Emitter& emitter_;
    const Scope* scope_;
    Vector<const Variable*> captured_;
    HashMap<const Variable*, Place> places_;
    std::optional<Place> result_; // None in a method.
};

} // namespace esokit::sahutorepol
