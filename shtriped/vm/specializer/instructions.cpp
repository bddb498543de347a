// The specializer's version of each instruction but the calls. Each mirrors the interpreter's, and leaves to it where
// that would throw.

#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {

bool Specializer::run(const Instruction& instruction) {
    const Operand& subject = instruction.subject;
    switch (instruction.opcode) {
    case Opcode::OpenScope: open_scope(); return true;
    case Opcode::Define:
        return declare(subject, state_.frame_scope().closure_of(program_.functions[instruction.count]));
    case Opcode::Declare:
    case Opcode::Trash:
    case Opcode::Increment:
    case Opcode::Decrement:
    case Opcode::Transfer: return run_builtin(static_cast<Builtin>(instruction.count), subject);
    case Opcode::Call:
    case Opcode::TailCall: return call(instruction);
    case Opcode::Store: return assign(subject);
    case Opcode::Return: return return_from_frame();
    default: return leave();
    }
}

bool Specializer::run_builtin(Builtin builtin, const Operand& operand) {
    if (builtin == Builtin::Declare) return declare(operand, constant_value(0));
    if (builtin == Builtin::Trash) return trash(operand);
    const std::optional<Cell> cell = find(operand);
    if (!cell || builtin == Builtin::TakeInteger || builtin == Builtin::TakeString) return leave();
    Value value = read(*cell);
    if (!require_integer(value)) return leave();

    if (builtin == Builtin::Decrement) return decrement(*cell, value);
    if (builtin == Builtin::Increment) {
        state_.line_value() = compute(Operation::Kind::Add, value, constant_value(small_one));
        return write(*cell);
    }
    emit_fallible(Operation::Kind::Print, nullptr, value.location).number = static_cast<std::uint32_t>(builtin);
    state_.line_value() = value;
    return true;
}

bool Specializer::decrement(const Cell& cell, Value value) {
    const Instruction* const function_end = &state_.frames.back().function->code.back();
    if (value.kind == Kind::Constant) {
        if (*value.location == 0) {
            state_.frames.back().next = function_end;
            return true;
        }
        state_.line_value() = constant_value(*value.location - small_one);
        return write(cell);
    }
    const bool is_small = value.is_small_integer();
    Operation& operation = is_small ? emit(Operation::Kind::Decrement, fresh_register(), value.location)
                                    : emit(Operation::Kind::IfEqual, nullptr, value.location, constant(0));

    // `cell` points into the state, so the other side is compiled from a copy.
    AbstractState other = state_;
    other.refine(value.location, constant_value(0));
    other.frames.back().next = function_end;
    state_.line_value() = is_small ? Value{Kind::Integer, 0, operation.result}
                                   : compute(Operation::Kind::Subtract, value, constant_value(small_one));
    if (write(cell)) end_with_stub();

    state_ = std::move(other);
    continue_at(&operation.branch);
    return end_with_stub();
}

bool Specializer::declare(const Operand& operand, Value value) {
    const Cell cell = cell_at(operand.address);
    assert(!cell.is_global()); // A top level is never specialized.
    if (cell.inlined != nullptr && cell.inlined->kind != Kind::Undeclared) return leave();
    state_.line_value() = value;
    if (cell.inlined != nullptr) {
        *cell.inlined = value;
        return true;
    }
    const Word* const word = word_for(value);
    emit_fallible(Operation::Kind::Declare, nullptr, cell.scope, word).number = cell.slot;
    return true;
}

bool Specializer::trash(const Operand& operand) {
    if (!program_.is_local(operand, *state_.frames.back().function)) return leave();
    const Cell cell = cell_at(operand.address);
    state_.line_value() = read(cell);
    if (state_.line_value().kind == Kind::Undeclared) return leave();
    if (cell.inlined != nullptr)
        *cell.inlined = {};
    else
        emit_fallible(Operation::Kind::Store, nullptr, cell.scope, constant(undeclared)).number = cell.slot;
    return true;
}

void Specializer::open_scope() {
    const Function& function = *state_.frames.back().function;
    const Value scope = state_.add_scope(function, state_.frame_scope());
    state_.frame_scope() = scope;
    for (std::uint32_t index = 0; index < function.parameter_count; ++index) {
        const Variable& parameter = program_.variables[function.variables[index]];
        if (parameter.place == Place::Captured)
            state_.cell_of(scope.virtual_scope, parameter.slot) = std::exchange(state_.slot(index), {});
    }
    state_.line_value() = constant_value(0);
}

bool Specializer::return_from_frame() {
    if (state_.frames.size() == 1) {
        emit_fallible(Operation::Kind::Return, nullptr, word_for(state_.line_value()));
        return false;
    }
    state_.stack.resize(state_.frames.back().base);
    state_.frames.pop_back();
    state_.collect_scopes();
    state_.is_join = true;
    return true;
}

} // namespace esokit::shtriped
