#pragma once

#include "sts/vm/evaluator.hpp"

#include <bit>

// The common cases of calls.cpp, for the inner loop. None throws: each `try_` does nothing if it would need memory.
namespace esokit::sts {

// For a number that is known not to be NaN, or for a borrowed value.
[[gnu::always_inline]] inline Value raw_value(double number) {
    return Value::from_bits(std::bit_cast<std::uint64_t>(number));
}

[[gnu::always_inline]] inline Function* function_named(const Symbol& symbol) {
    return symbol.cell->value.is_function() && !symbol.embedder_action ? &symbol.cell->value.function() : nullptr;
}

[[gnu::always_inline]] inline void Evaluator::shadow(Symbol& symbol, Cell* cell, std::size_t scope) {
    shadows_.push({&symbol, symbol.cell, symbol.scope});
    symbol.cell = cell;
    symbol.scope = scope;
}

[[gnu::always_inline]] inline Cell* Evaluator::try_new_cell(const Value& contents) {
    void* block = store().pool().try_take(sizeof(Cell));
    return block == nullptr ? nullptr : ::new (block) Cell(contents);
}

// `local`. A cell that nothing else has seen serves as the new one.
[[gnu::always_inline]] inline bool Evaluator::try_local(Symbol& symbol, const Value& contents) {
    if (symbol.scope == scope_) {
        if (symbol.cell->is_private()) [[likely]] {
            symbol.cell->value = contents;
            return true;
        }
        Cell* cell = symbol.cell->flags == 0 ? try_new_cell(contents) : nullptr;
        if (cell != nullptr) --std::exchange(symbol.cell, cell)->references;
        return cell != nullptr;
    }
    Cell* cell = shadows_.is_full() ? nullptr : try_new_cell(contents);
    if (cell == nullptr) [[unlikely]]
        return false;
    shadow(symbol, cell, scope_);
    return true;
}

// Whether a call needs neither memory nor `$...`.
[[gnu::always_inline]] inline bool Evaluator::can_enter(const Function& function, std::size_t count,
                                                        const Value* top) const {
    return function.exact_count == count && !frames_.is_full() &&
           (count == 1 ? !shadows_.is_full() : shadows_.has_room(count)) &&
           stack_.has_room_above(top, function.stack_need);
}

// Gives the new scope.
[[gnu::always_inline]] inline std::size_t Evaluator::open_frame(Function& function, const Instruction* call) {
    const std::size_t outer = scope_;
    ++function.references;
    frames_.push({&function, call, shadows_.mark(), outer});
    return scope_ = outer + 1;
}

// Moves the arguments below `top` into a new scope.
[[gnu::always_inline]] inline bool Evaluator::try_enter(Function& function, const Instruction* call, Value* top) {
    const std::size_t count = call->b.count;
    if (!can_enter(function, count, top)) [[unlikely]]
        return false;
    for (Value* slot = top - count; slot != top; ++slot) {
        if (slot->is_cell()) continue;
        void* block = store().pool().try_take(sizeof(Cell));
        if (block == nullptr) [[unlikely]]
            return false;
        ::new (slot) Value(Value::adopt(::new (block) Cell(std::move(*slot))));
    }

    const std::size_t scope = open_frame(function, call);
    Symbol* const* parameter = function.parameters.data();
    for (const Value* slot = top - count; slot != top; ++slot) shadow(**parameter++, &slot->cell(), scope);
    return true;
}

[[gnu::always_inline]] inline const Instruction* Evaluator::leave_call() {
    const Frame& left = frames_.back();
    const Shadow* last = shadows_.top();
    frames_.drop(1);
    shadows_.set_top(shadows_.at_mark(left.shadows));
    scope_ = left.outer_scope;

    for (const Shadow* const first = shadows_.top(); last != first;) {
        --last;
        Cell* cell = last->restore();
        if (cell->references == 1 && !cell->value.is_object()) [[likely]]
            store().pool().give(cell, sizeof(Cell));
        else if (cell->references > 1)
            --cell->references;
        else
            Value::adopt(cell);
    }

    Function* function = left.function;
    if (--function->references == 0) [[unlikely]] {
        ++function->references;
        Value::adopt(function);
    }
    return left.caller;
}

// A call whose one argument is a new number.
[[gnu::always_inline]] inline Function* Evaluator::try_enter_with(double number, const Instruction* call,
                                                                  const Value* top) {
    Function* function = function_named(*call->a.symbol);
    if (function == nullptr || !can_enter(*function, 1, top)) [[unlikely]]
        return nullptr;
    void* block = store().pool().try_take(sizeof(Cell));
    if (block == nullptr) [[unlikely]]
        return nullptr;
    Symbol& parameter = *function->first_parameter;
    const std::size_t scope = open_frame(*function, call);
    shadow(parameter, ::new (block) Cell(raw_value(number)), scope);
    return function;
}

} // namespace esokit::sts
