#include "shtriped/compiler/optimizer.hpp"

namespace esokit::shtriped {
namespace {

Opcode by_place(const Instruction& instruction, Opcode local, Opcode global) {
    switch (instruction.subject.address.place) {
    case Place::Local: return local;
    case Place::Global: return global;
    default: return instruction.opcode;
    }
}

} // namespace

void optimize(Function& function) {
    function.patience = first_patience;
    for (Instruction& instruction : function.code) {
        if (instruction.opcode == Opcode::Increment)
            instruction.opcode = by_place(instruction, Opcode::IncrementLocal, Opcode::IncrementGlobal);
        else if (instruction.opcode == Opcode::Decrement)
            instruction.opcode = by_place(instruction, Opcode::DecrementLocal, Opcode::DecrementGlobal);
    }
}

} // namespace esokit::shtriped
