#pragma once

#include "sts/runtime/program.hpp"

#include <memory>

namespace esokit::sts {

// A place in the code, which may be used before it is known. 0 is none.
using Label = std::int32_t;

// Fills a unit with instructions and the values that they name.
class Assembler {
public:
    Assembler(Unit& unit, Store& store) : unit_(unit), store_(store) {}

    // The reference lasts until the next one is made.
    Instruction& emit(Op op, NodeId node, Operand a = {}, Operand b = {});

    Label new_label();
    void place(Label label);

    // The value of a literal, or of `$nil`, `$true` or `$false`.
    Value value_of(NodeId node) const;
    Operand constant(Value value);
    // A nameless symbol with a cell of its own.
    Symbol* literal(Value value);
    // The same for the same level.
    Symbol* scratch(std::size_t level);

    // Turns labels into distances.
    void finish();

private:
    std::unique_ptr<Symbol> nameless_symbol(Value value);

    Unit& unit_;
    Store& store_;
    Vector<std::size_t> places_ = Vector<std::size_t>(1);
};

} // namespace esokit::sts
