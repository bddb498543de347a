// How the specializer reads and writes variables, and what it does when a virtual scope escapes.

#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {

Specializer::Cell Specializer::cell_at(Address address) {
    if (address.place == Place::Local) return {&state_.slot(address.slot)};
    if (address.place == Place::Global) return {nullptr, nullptr, address.slot};
    Value scope = state_.frame_scope();
    auto hops = address.hops;
    for (; hops > 0 && scope.virtual_scope != 0; --hops) scope = state_.parent_of(scope.virtual_scope);
    if (scope.virtual_scope != 0) return {&state_.cell_of(scope.virtual_scope, address.slot)};

    Word* const ancestor = hops > 0 ? fresh_register() : scope.location;
    for (const Word* child = scope.location; hops > 0; --hops, child = ancestor)
        emit(Operation::Kind::Parent, ancestor, child);
    return {nullptr, ancestor, address.slot};
}

// A real scope's cell is taken to be declared. The operation that uses it leaves if it is not.
std::optional<Specializer::Cell> Specializer::find(const Operand& operand) {
    for (VariableId id = operand.variable; id != no_variable; id = program_.variables[id].outer) {
        const Cell cell = cell_at(program_.address_of(id, *state_.frames.back().function));
        if (cell.is_global() && globals_[cell.slot] == undeclared)
            assumptions_.assume(cell.slot);
        else if (cell.inlined == nullptr || cell.inlined->kind != Kind::Undeclared)
            return cell;
    }
    return std::nullopt;
}

AbstractValue Specializer::read(const Cell& cell) {
    if (cell.inlined != nullptr) return *cell.inlined;
    if (cell.is_global()) {
        const GlobalAssumptions::Level level = assumptions_.assume(cell.slot);
        if (level == GlobalAssumptions::Level::Constant) return constant_value(globals_[cell.slot]);
        if (level == GlobalAssumptions::Level::SmallInteger) return {Kind::Global, 0, &globals_[cell.slot]};
    }
    Word* const result = fresh_register();
    emit_fallible(Operation::Kind::Load, result, real_scope_of(cell)).number = cell.slot;
    return {Kind::Unknown, 0, result};
}

// The globals are addressed like the cells of one more scope.
const Word* Specializer::real_scope_of(const Cell& cell) {
    return cell.is_global() ? constant(reinterpret_cast<Word>(globals_.data())) : cell.scope;
}

// False if it is known to be none. In a wide step it may stay Unknown, and otherwise it becomes small.
bool Specializer::require_integer(Value& value) {
    if (value.kind != Kind::Unknown) return value.is_small_integer();
    if (is_wide_step_) {
        emit_fallible(Operation::Kind::RefuseClosure, nullptr, value.location);
        return true;
    }
    // A load does the check itself, if nothing with an effect has come since.
    const std::size_t first = last_ != nullptr ? std::min(first_of_step_, operations_.size() - 1) : operations_.size();
    const auto load = std::find_if(
        operations_.begin() + static_cast<std::ptrdiff_t>(first), operations_.end(),
        [&](const Operation& each) { return each.kind == Operation::Kind::Load && each.result == value.location; });
    if (load != operations_.end())
        load->kind = Operation::Kind::LoadInteger;
    else
        emit_fallible(Operation::Kind::RequireInteger, nullptr, value.location);
    value.kind = Kind::Integer;
    state_.refine(value.location, value);
    return true;
}

bool Specializer::assign(const Operand& operand) {
    const std::optional<Cell> cell = find(operand);
    return cell ? write(*cell) : leave();
}

// Stores the line's value in a cell that is declared. It is the last thing that a step does.
bool Specializer::write(const Cell& cell) {
    Value& value = state_.line_value();
    if (cell.inlined != nullptr) {
        // A variable that keeps its register needs no move at the end of an iteration.
        const Value old = std::exchange(*cell.inlined, value);
        if (old.is_word() && old.is_in_register()) compute_into({Kind::Integer, 0, old.location});
        return true;
    }
    if (cell.is_global()) {
        is_stale_ |= !assumptions_.allow_writing(cell.slot);
        if (assumptions_.assume(cell.slot) != GlobalAssumptions::Level::Anything) {
            if (!require_integer(value) || !value.is_small_integer()) {
                assumptions_.allow_anything(cell.slot);
                is_stale_ = true;
            }
            if (is_stale_) return false;
            Word* const global = &globals_[cell.slot];
            if (value.location == global || compute_into({Kind::Global, 0, global})) return true;
            copy_out_of_global(global);
            emit(Operation::Kind::Move, global, value.location);
            return true;
        }
    }
    const Word* const word = word_for(value);
    emit_fallible(Operation::Kind::Store, nullptr, real_scope_of(cell), word).number = cell.slot;
    return true;
}

// If the last operation computed the line's value, and the target holds nothing of use, it now puts it there.
bool Specializer::compute_into(Value target) {
    const Value value = state_.line_value();
    if (last_ == nullptr || value.kind != Kind::Integer || last_->result != value.location ||
        state_.uses(target.location))
        return false;
    last_->result = target.location;
    last_ = nullptr;
    state_.refine(value.location, target);
    return true;
}

void Specializer::copy_out_of_global(Word* global) {
    if (!state_.uses(global)) return;
    Word* const copy = fresh_register();
    emit(Operation::Kind::Move, copy, global);
    state_.refine(global, {Kind::Integer, 0, copy});
}

// Where the value is as one word, which anything may keep.
const Word* Specializer::word_for(Value value) {
    if (value.is_word()) return value.location;
    assert(value.kind == Kind::Closure);
    if (value.function->record_slot == no_slot) return constant(make_closure(*value.function, nullptr));
    const Word* const scope = escape(value.scope());
    Word* const result = fresh_register();
    emit(Operation::Kind::NewClosure, result, scope).function = value.function;
    return result;
}

// Makes a scope real, with all that it can reach, and gives its register. That is null for the null scope.
Word* Specializer::escape(Value scope) {
    const std::uint32_t number = scope.virtual_scope;
    if (number == 0) return scope.location;
    VirtualScope& escaping = state_.scopes[number - 1];
    const Word* const parent = escaping.escaped_to == nullptr ? escape(state_.parent_of(number)) : nullptr;
    if (escaping.escaped_to != nullptr) return escaping.escaped_to; // Its parent may hold a closure over it.

    Word* const real = escaping.escaped_to = fresh_register();
    emit_fallible(Operation::Kind::NewScope, real, parent != nullptr ? parent : constant(0)).function = escaping.owner;
    for (std::size_t index = 0; index < state_.size(); ++index)
        if (Value& value = state_[index]; value.virtual_scope == number) value = {value.kind, 0, real, value.function};
    for (std::uint32_t slot = 0; slot < escaping.owner->scope_size; ++slot) {
        const Value value = std::exchange(state_.cell_of(number, slot), {});
        if (value.kind == Kind::Undeclared) continue;
        const Word* const word = word_for(value);
        emit_fallible(Operation::Kind::Declare, nullptr, real, word).number = slot;
    }
    return real;
}

} // namespace esokit::shtriped
