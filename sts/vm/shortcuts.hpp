#pragma once

#include "sts/vm/accumulator.hpp"
#include "sts/vm/evaluator.hpp"

// The common cases of calls.cpp, for the inner loop. Each `try_` does nothing if it would need memory.
namespace esokit::sts {

[[gnu::always_inline]] inline Function* function_named(const Symbol& symbol) {
    return symbol.cell->value.is_function() && !symbol.embedder_action ? &symbol.cell->value.function() : nullptr;
}

// Replaces the `count` slots below `top` with the action's result, and gives the new top. It may throw.
[[gnu::always_inline]] inline Value* run_native(Runtime& runtime, const Action& action, Value* top, std::size_t count) {
    Value* const first = top - count;
    Call call(runtime, action.name, {first, count});
    Value result = action.run(call);
    while (top != first) (--top)->~Value();
    ::new (first) Value(std::move(result));
    return first + 1;
}

// `local`. A cell that nothing else has seen serves as the new one.
[[gnu::always_inline]] inline bool Evaluator::try_local(Symbol& symbol, const Value& contents) {
    if (symbol.scope != scope_ || !symbol.cell->is_private()) return try_new_local(symbol, contents.number());
    symbol.cell->value = contents;
    return true;
}

// The same for the accumulator, where the name has no such cell.
[[gnu::always_inline]] inline bool Evaluator::try_new_local(Symbol& symbol, double accumulator) {
    void* block = nullptr;
    if (symbol.scope != scope_) {
        if (!shadows_.is_full()) block = store().pool().try_take(sizeof(Cell));
        if (block == nullptr) [[unlikely]]
            return false;
        shadows_.push({&symbol, symbol.cell, std::exchange(symbol.scope, scope_)});
    } else {
        if (symbol.cell->flags == 0) block = store().pool().try_take(sizeof(Cell));
        if (block == nullptr) [[unlikely]]
            return false;
        --symbol.cell->references;
    }
    symbol.cell = ::new (block) Cell(std::isnan(accumulator) ? counted_value(accumulator) : raw_value(accumulator));
    return true;
}

// Gives the element a cell, if it needs one and no index must hear of that.
[[gnu::always_inline]] inline bool try_share(Store& store, const Array& array, Value& slot) {
    if (slot.is_cell()) [[likely]]
        return true;
    void* block = array.has_watchers() ? nullptr : store.pool().try_take(sizeof(Cell));
    if (block != nullptr) ::new (&slot) Value(Value::adopt(::new (block) Cell(Value::from_bits(slot.bits()))));
    return block != nullptr;
}

// Gives the new scope.
[[gnu::always_inline]] inline std::size_t Evaluator::open_frame(Function& function, const Instruction* call) {
    const std::size_t outer = scope_;
    ++function.references;
    frames_.push({&function, call, shadows_.mark(), outer});
    return scope_ = outer + 1;
}

// Moves the arguments into a new scope and lowers `top` past them, if the call needs neither memory nor `$...`.
[[gnu::always_inline]] inline bool Evaluator::try_enter(Function& function, const Instruction* call, Value*& top) {
    const std::size_t count = call->b.count;
    if (function.exact_count != count || frames_.is_full() || !shadows_.has_room(count) ||
        !stack_.has_room_above(top, function.stack_need)) [[unlikely]]
        return false;

    const std::size_t scope = open_frame(function, call);
    Shadow* shadow = shadows_.top();
    Symbol* const* parameter = function.parameters.data();
    Value* const end = top;
    top -= count;
    for (Value* slot = top; slot != end; ++slot) {
        Cell* cell = nullptr;
        if (slot->is_cell()) [[likely]] {
            cell = &slot->cell();
        } else if (void* block = store().pool().try_take(sizeof(Cell))) [[likely]] {
            cell = ::new (block) Cell(Value::from_bits(slot->bits()));
        } else {
            while (slot != top) ::new (--slot) Value(Value::adopt((--shadow)->restore()));
            top = end;
            --frames_.pop().function->references;
            --scope_;
            return false;
        }
        Symbol& symbol = **parameter++;
        *shadow++ = {&symbol, std::exchange(symbol.cell, cell), std::exchange(symbol.scope, scope)};
    }
    shadows_.set_top(shadow);
    return true;
}

// The same for a call whose one argument is a new number.
[[gnu::always_inline]] inline bool Evaluator::try_enter_with(double number, Function& function, const Instruction* call,
                                                             const Value* top) {
    if (function.exact_count != 1 || frames_.is_full() || shadows_.is_full() ||
        !stack_.has_room_above(top, function.stack_need)) [[unlikely]]
        return false;
    void* block = store().pool().try_take(sizeof(Cell));
    if (block == nullptr) [[unlikely]]
        return false;
    Cell* cell = ::new (block) Cell(raw_value(number));
    Symbol& symbol = *function.parameters.front();
    const std::size_t scope = open_frame(function, call);
    shadows_.push({&symbol, std::exchange(symbol.cell, cell), std::exchange(symbol.scope, scope)});
    return true;
}

[[gnu::always_inline]] inline const Instruction* Evaluator::leave_call() {
    const Frame& left = frames_.back();
    const Shadow* last = shadows_.top();
    frames_.drop(1);
    shadows_.set_top(shadows_.at_mark(left.shadows));
    assert(scope_ == left.outer_scope + 1);
    --scope_;

    for (const Shadow* const first = shadows_.top(); last != first;) {
        --last;
        Cell* cell = last->restore();
        if (cell->references != 1)
            --cell->references;
        else if (!cell->value.is_object()) [[likely]]
            store().pool().give(cell, sizeof(Cell));
        else
            store().release(cell);
    }

    Function* function = left.function;
    if (--function->references == 0) [[unlikely]] {
        ++function->references;
        Value::adopt(function);
    }
    return left.caller;
}

// The arguments on top change places with the parameters' present values.
[[gnu::always_inline]] inline void Evaluator::enter_routine(const Routine& routine, const Instruction* call) {
    --routine_calls_left_;
    RoutineWord* top = routine_stack_.top();
    RoutineWord* argument = top - routine.parameters.size();
    for (Value* parameter : routine.parameters)
        ::new (parameter) Value(Value::from_bits(std::exchange(argument++->bits, parameter->bits())));
    for (const Value* local : routine.locals) top++->bits = local->bits();
    top++->caller = call;
    routine_stack_.set_top(top);
}

[[gnu::always_inline]] inline const Instruction* Evaluator::leave_routine(const Routine& routine) {
    ++routine_calls_left_;
    const Instruction* caller = routine_stack_.back().caller;
    RoutineWord* saved = routine_stack_.top() - 1 - routine.locals.size() - routine.parameters.size();
    routine_stack_.set_top(saved);
    for (Value* parameter : routine.parameters) ::new (parameter) Value(Value::from_bits(saved++->bits));
    for (Value* local : routine.locals) ::new (local) Value(Value::from_bits(saved++->bits));
    return caller;
}

[[gnu::always_inline]] inline void Evaluator::commit_changes() {
    for (std::size_t index = std::exchange(change_count_, 0); index-- > 0;) Value::from_bits(changes_[index].old_bits);
}

inline void Evaluator::undo_changes() {
    while (change_count_ != 0) {
        const Change& change = changes_[--change_count_];
        change.cell->value = Value::from_bits(change.old_bits);
    }
}

} // namespace esokit::sts
