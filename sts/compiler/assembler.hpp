#pragma once

#include "sts/runtime/program.hpp"

#include <memory>

namespace esokit::sts {

// A place in the code, which may be used before it is known. 0 is none.
using Label = std::int32_t;

// Makes one stretch of a unit's code, and gives the unit the values that it names.
class Assembler {
public:
    Assembler(Unit& unit, Store& store) : unit_(unit), store_(store) {}

    // The reference lasts until the next one is made.
    Instruction& emit(Op op, NodeId node, Operand a = {}, Operand b = {});

    // The last instruction, unless a jump may land after it.
    const Instruction* only_way_here() const { return code_.size() > last_place_ ? &code_.back() : nullptr; }

    Label new_label();
    void place(Label label);

    // The value of a literal, or of `$nil`, `$true` or `$false`.
    Value value_of(const SyntaxTree& tree, NodeId node) const;
    Operand constant(Value value);
    // A nameless symbol with a cell of its own.
    Symbol* literal(Value value);
    // One that nothing will change, so that equal values share it.
    Symbol* operand(Value value);
    // The same for the same number.
    Symbol* scratch(std::size_t number);
    Symbol* alias(std::size_t number);
    FieldCache* field(Value key);
    Routine* routine() { return unit_.routines.emplace_back(std::make_unique<Routine>()).get(); }
    void keep(const SourcePtr& source);

    // Turns labels into distances.
    Vector<Instruction> finish();

private:
    std::unique_ptr<Symbol> nameless_symbol(Value value);

    Unit& unit_;
    Store& store_;
    Vector<Instruction> code_;
    HashMap<std::uint64_t, Symbol*> operands_;
    HashMap<std::string_view, Symbol*> string_operands_;
    std::size_t last_place_ = 0;
    Vector<std::size_t> places_ = Vector<std::size_t>(1);
};

} // namespace esokit::sts
