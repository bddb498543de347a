// The inner loop. It holds the position, the top of the stack and the accumulator in registers, and stores them
// before anything that may throw. A plain instruction that meets an uncommon case goes to `perform`, and a fast one to
// its fallback.

#include "sts/vm/shortcuts.hpp"

#include <cmath>

namespace esokit::sts {

namespace {

[[gnu::always_inline]] inline Value& contents_of(Operand operand) {
    return operand.symbol->cell->value;
}

[[gnu::always_inline]] inline double number_in(Operand operand) {
    return contents_of(operand).number();
}

// Over a value that is no object.
[[gnu::always_inline]] inline void put_number(Value& place, double number) {
    ::new (&place) Value(raw_value(number));
}

[[gnu::always_inline]] inline bool is_within(double index, std::size_t size) {
    return index >= 0 && index < static_cast<double>(static_cast<std::int64_t>(size));
}

[[gnu::always_inline]] inline std::size_t whole(double index) {
    return static_cast<std::size_t>(static_cast<std::int64_t>(index));
}

// Null unless `holder` is an array with that index.
[[gnu::always_inline]] inline Value* slot_at(const Value& holder, double index) {
    return holder.is_array() && is_within(index, holder.array().size()) ? &holder.array().slot(whole(index)) : nullptr;
}

// Writing an element must first read it, to see whether it is shared. A loop that strides through a large array would
// wait for memory each time, since processors do not follow strides across pages.
[[gnu::always_inline]] inline void prefetch_along(std::uintptr_t& last, const Value* slot) {
    constexpr std::uintptr_t strides_ahead = 16;
    const auto here = reinterpret_cast<std::uintptr_t>(slot);
    __builtin_prefetch(reinterpret_cast<const void*>(here + strides_ahead * (here - std::exchange(last, here))), 1);
}

[[gnu::always_inline]] inline bool try_increase(Cell& cell, double amount) {
    const double sum = cell.value.number() + amount;
    if (std::isnan(sum) || cell.flags != 0) [[unlikely]]
        return false;
    put_number(cell.value, sum);
    return true;
}

// Takes the second slot.
[[gnu::always_inline]] inline bool try_assign(Operator operation, Value& target, Value& amount) {
    if (!target.is_cell() || target.cell().flags != 0) [[unlikely]]
        return false;
    const double left = target.cell().value.number();
    const double right = amount.contents().number();
    const double result = operation == Operator::Add ? left + right : calculate(operation, left, right);
    if (std::isunordered(left, right) || std::isnan(result)) [[unlikely]]
        return false;
    put_number(target.cell().value, result);
    amount.~Value();
    return true;
}

} // namespace

// clang-format off

// Each handler ends in a jump of its own, which the processor predicts separately.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define DISPATCH() goto* handlers[static_cast<std::size_t>(ip->op)]
// Within a run of fast instructions.
#define CONTINUE_RUN() \
    ++ip; \
    DISPATCH()
// Clearing the accumulator tells the C++ compiler that it need not be saved around calls.
#define NEXT() \
    accumulator = 0; \
    CONTINUE_RUN()
#define GO_TO(target) \
    ip = (target); \
    accumulator = 0; \
    if (meter.wants_attention()) [[unlikely]] \
        goto attend; \
    DISPATCH()
// Leaves the loop's registers for a call that may throw, and that gives the next instruction.
#define OUTSIDE(call) \
    ip_ = ip; \
    stack_.set_top(top); \
    ip = (call); \
    top = stack_.top(); \
    accumulator = 0; \
    DISPATCH()
#define REQUIRE(condition, otherwise) \
    if (!(condition)) [[unlikely]] goto otherwise
#define JUMP_IF(left, relation, right) \
    REQUIRE(!std::isunordered(left, right), fall_back); \
    if ((left) relation (right)) { \
        GO_TO(ip->moved(ip->jump)); \
    } \
    NEXT()

// A computed goto runs no destructors, so no handler has a Value in scope when it ends.
void Evaluator::dispatch(const Instruction* ip) {
#define ESOKIT_STS_HANDLER(name, operands) &&on_##name,
    static const void* const handlers[] = {ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_HANDLER)};
#undef ESOKIT_STS_HANDLER

    Meter& meter = host().meter();
    Value* top = stack_.top();
    double accumulator = 0;
    std::uintptr_t last_written = 0;
    DISPATCH();

on_Step: on_BindRest: on_BindNamed: on_Math: on_Remember: on_Forget: on_PushPrevious:
on_JumpIfPrevious: on_Guard: on_Unguard: on_OpenCall: on_BindArgument: on_FinishCall:
on_MakeFunction: on_LibraryNative: on_Import: on_Eval: on_RunComputed: on_Leave: on_Fail:
in_full:
    OUTSIDE(perform(*ip));

attend:
    ip_ = ip;
    stack_.set_top(top);
    meter.attend();
    accumulator = 0;
    DISPATCH();

fall_back:
    ip = ip->moved(ip->fallback);
    accumulator = 0;
    DISPATCH();

on_Halt:
    stack_.set_top(top);
    return;

on_PushConstant:
    ::new (top++) Value(Value::copy_of_bits(ip->a.bits));
    NEXT();

on_PushContents:
    REQUIRE(ip->a.symbol->is_bound(), in_full);
    ::new (top++) Value(contents_of(ip->a));
    NEXT();

on_PushCell:
    REQUIRE(ip->a.symbol->is_bound(), in_full);
    ::new (top++) Value(Value::referring_to(*ip->a.symbol->cell));
    NEXT();

on_Pop:
    (--top)->~Value();
    NEXT();

on_Read:
    if (top[-1].is_cell()) top[-1] = top[-1].cell().value;
    NEXT();

on_Local:
    REQUIRE(!ip->flag && try_local(*ip->a.symbol, top[-1].contents()), in_full);
    (--top)->~Value();
    NEXT();

on_Global:
    REQUIRE(!ip->flag && ip->a.symbol->scope == 0 && ip->a.symbol->cell->is_private(), in_full);
    contents_of(ip->a) = top[-1].contents();
    (--top)->~Value();
    NEXT();

on_Get: {
    const Value* slot = slot_at(top[-2].contents(), top[-1].contents().number());
    REQUIRE(slot != nullptr && (!ip->flag || slot->is_cell()), in_full);
    top[-2] = ip->flag ? *slot : slot->contents();
    (--top)->~Value();
    NEXT();
}

on_Adjust:
    REQUIRE(top[-1].is_cell() && try_increase(top[-1].cell(), ip->operation == Operator::Add ? 1 : -1), in_full);
    top[-1] = top[-1].cell().value;
    NEXT();

on_Set: {
    REQUIRE(top[-2].is_cell() && top[-2].cell().flags == 0 && !top[-1].is_cell(), in_full);
    top -= 2;
    Cell& cell = top[0].cell();
    cell.value = Value::from_bits(top[1].bits());
    store().release(&cell);
    NEXT();
}

on_RequireNumber:
    REQUIRE(top[-1].is_number(), in_full);
    NEXT();

on_Calculate: {
    const double left = top[-2].number();
    const double right = top[-1].number();
    const double result = ip->operation == Operator::Add ? left + right : calculate(ip->operation, left, right);
    REQUIRE(top[-1].is_number() && !std::isnan(result), in_full);
    --top;
    put_number(top[-1], result);
    NEXT();
}

on_Compare:
    REQUIRE(top[-2].is_number() && top[-1].is_number(), in_full);
    --top;
    put_number(top[-1], holds(ip->operation, top[-1].number(), top[0].number()) ? 1 : 0);
    NEXT();

on_Jump:
    GO_TO(ip->moved(ip->jump));

on_JumpIf: {
    --top;
    const bool truth = top->contents().is_true();
    top->~Value();
    if (truth == ip->flag) {
        GO_TO(ip->moved(ip->jump));
    }
    NEXT();
}

on_Call: {
    Function* function = function_named(*ip->a.symbol);
    REQUIRE(function != nullptr, in_full);
    if (function->native != nullptr && function->native->least <= ip->b.count) {
        const std::optional<Operator> assigns = function->native->assigns;
        if (assigns && ip->b.count == 2 && try_assign(*assigns, top[-2], top[-1])) {
            --top;
            NEXT();
        }
        OUTSIDE(run_action(*function->native, ip->b.count));
    }
    REQUIRE(try_enter(*function, ip, top), in_full);
    top -= ip->b.count;
    GO_TO(function->entry);
}

on_CallValue: {
    Value* const callee = top - ip->b.count - 1;
    REQUIRE(callee->contents().is_function(), in_full);
    Function& function = callee->contents().function();
    REQUIRE(try_enter(function, ip, top), in_full);
    (top = callee)->~Value();
    GO_TO(function.entry);
}

on_RunAction:
    REQUIRE(!ip->flag, in_full);
    OUTSIDE(run_action(*ip->a.action, ip->b.count));

on_Return:
    ip = leave_call();
    if (top[-1].is_cell() && top[-1].cell().is_private()) top[-1] = std::move(top[-1].cell().value);
    NEXT();

on_ReturnVariable: {
    // A cell that dies with the call need not be handed on.
    const Symbol& symbol = *ip->a.symbol;
    REQUIRE(symbol.scope == scope_ && symbol.cell->is_private(), on_PushCell);
    ::new (top++) Value(symbol.cell->value);
    ip = leave_call();
    // A result that goes into arithmetic is checked here, which saves a dispatch.
    if (ip[1].op == Op::RequireNumber && top[-1].is_number()) {
        ++ip;
        NEXT();
    }
    NEXT();
}

on_PassDifference:
    accumulator = number_in(ip->a) - number_in(ip->b);
    ++ip;
    goto on_PassNumber;

on_PassNumber: {
    REQUIRE(!std::isnan(accumulator), fall_back);
    const Function* function = try_enter_with(accumulator, ip + 1, top);
    REQUIRE(function != nullptr, on_PushNumber);
    GO_TO(function->entry);
}

on_AddAndSet: {
    const double sum = top[-2].number() + top[-1].number();
    REQUIRE(!std::isnan(sum) && top[-3].is_cell(), on_Calculate);
    Cell& cell = top[-3].cell();
    REQUIRE(cell.flags == 0 && cell.references > 1 && !cell.value.is_object(), on_Calculate);
    put_number(cell.value, sum);
    --cell.references;
    top -= 3;
    ++ip;
    NEXT();
}

on_SumAndSet:
    accumulator = number_in(ip->a) + number_in(ip->b);
    ++ip;
    goto on_SetNumber;

on_LoadAndSetElement:
    accumulator = number_in(ip->a);
    ++ip;
    goto on_SetElement;

on_LoadAndAppend:
    accumulator = number_in(ip->a);
    ++ip;
    goto on_AppendNumber;

on_LoadAndPushElement:
    accumulator = number_in(ip->a);
    ++ip;
    goto on_PushElement;

on_IncreaseAndTest:
    REQUIRE(try_increase(*ip->a.symbol->cell, number_in(ip->b)), fall_back);
    ++ip;
    JUMP_IF(number_in(ip->a), <, number_in(ip->b));

on_Load:
    accumulator = number_in(ip->a);
    CONTINUE_RUN();

on_Spill:
    REQUIRE(!ip->flag || !std::isnan(accumulator), fall_back);
    put_number(contents_of(ip->a), accumulator);
    NEXT();

on_Sum:
    accumulator = number_in(ip->a) + number_in(ip->b);
    CONTINUE_RUN();

on_Difference:
    accumulator = number_in(ip->a) - number_in(ip->b);
    CONTINUE_RUN();

on_Product:
    accumulator = number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

on_Quotient:
    accumulator = number_in(ip->a) / number_in(ip->b);
    CONTINUE_RUN();

on_Add:
    accumulator += number_in(ip->a);
    CONTINUE_RUN();

on_Subtract:
    accumulator -= number_in(ip->a);
    CONTINUE_RUN();

on_Multiply:
    accumulator *= number_in(ip->a);
    CONTINUE_RUN();

on_Divide:
    accumulator /= number_in(ip->a);
    CONTINUE_RUN();

on_SubtractFrom:
    accumulator = number_in(ip->a) - accumulator;
    CONTINUE_RUN();

on_DivideInto:
    accumulator = number_in(ip->a) / accumulator;
    CONTINUE_RUN();

on_AddProduct:
    accumulator += number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

on_SubtractProduct:
    accumulator -= number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

on_Modulo:
    accumulator = modulo(accumulator, number_in(ip->a));
    CONTINUE_RUN();

on_Apply: {
    const double other = number_in(ip->a);
    REQUIRE(!std::isunordered(accumulator, other), fall_back); // Not all of these would pass a NaN on.
    accumulator =
        ip->flag ? calculate(ip->operation, other, accumulator) : calculate(ip->operation, accumulator, other);
    CONTINUE_RUN();
}

on_ApplyMath:
    REQUIRE(!std::isnan(accumulator), fall_back);
    accumulator = ip->a.math(accumulator);
    CONTINUE_RUN();

on_LoadElement: {
    const Value* slot = slot_at(contents_of(ip->a), accumulator);
    REQUIRE(slot != nullptr, fall_back);
    accumulator = slot->contents().number();
    CONTINUE_RUN();
}

on_LoadSize: {
    const Value& holder = contents_of(ip->a);
    REQUIRE(holder.is_array() || holder.is_string(), fall_back);
    accumulator = static_cast<double>(holder.is_array() ? holder.array().size() : holder.text().size);
    CONTINUE_RUN();
}

on_LoadByte: {
    const Value& holder = contents_of(ip->a);
    REQUIRE(holder.is_string() && is_within(accumulator, holder.text().size), fall_back);
    const char byte = holder.string()[whole(accumulator)];
    accumulator = quirks().signed_bytes ? int{static_cast<signed char>(byte)} : int{static_cast<unsigned char>(byte)};
    CONTINUE_RUN();
}

on_PushNumber:
    REQUIRE(!std::isnan(accumulator), fall_back);
    put_number(*top++, accumulator);
    NEXT();

on_PushElement: {
    const Value* slot = slot_at(contents_of(ip->a), accumulator);
    REQUIRE(slot != nullptr, fall_back);
    ::new (top++) Value(slot->contents());
    NEXT();
}

on_SetNumber: {
    Cell& cell = *ip->a.symbol->cell;
    REQUIRE(!std::isnan(accumulator) && cell.flags == 0 && !cell.value.is_object(), fall_back);
    put_number(cell.value, accumulator);
    NEXT();
}

on_SetCopy:
    REQUIRE(ip->a.symbol->cell->flags == 0 && ip->b.symbol->is_bound(), fall_back);
    contents_of(ip->a) = contents_of(ip->b);
    NEXT();

on_SetElement: {
    const Value& holder = contents_of(ip->a);
    Value* slot = slot_at(holder, accumulator);
    REQUIRE(slot != nullptr && holder.array().flags == 0 && ip->b.symbol->is_bound(), fall_back);
    prefetch_along(last_written, slot);
    if (slot->is_cell()) {
        REQUIRE(slot->cell().flags == 0, fall_back);
        slot = &slot->cell().value;
    }
    *slot = contents_of(ip->b);
    NEXT();
}

on_AppendNumber: {
    const Cell& cell = *ip->a.symbol->cell;
    REQUIRE(!std::isnan(accumulator) && cell.flags == 0 && cell.value.is_array(), fall_back);
    Array& array = cell.value.array();
    REQUIRE(number_in(ip->b) >= static_cast<double>(array.size()) && array.can_append(), fall_back);
    array.append(raw_value(accumulator));
    NEXT();
}

on_LocalNumber: {
    REQUIRE(!std::isnan(accumulator), fall_back);
    Symbol& symbol = *ip->a.symbol;
    if (symbol.scope == scope_ && symbol.cell->is_private() && !symbol.cell->value.is_object()) [[likely]] {
        put_number(symbol.cell->value, accumulator);
        NEXT();
    }
    REQUIRE(try_local(symbol, raw_value(accumulator)), fall_back);
    NEXT();
}

on_LocalCopy:
    REQUIRE(ip->b.symbol->is_bound() && try_local(*ip->a.symbol, contents_of(ip->b)), fall_back);
    NEXT();

on_Increase:
    REQUIRE(try_increase(*ip->a.symbol->cell, number_in(ip->b)), fall_back);
    NEXT();

on_IfEqual:            JUMP_IF(accumulator, ==, number_in(ip->a));
on_IfNotEqual:         JUMP_IF(accumulator, !=, number_in(ip->a));
on_IfLess:             JUMP_IF(accumulator, <, number_in(ip->a));
on_IfGreaterEqual:     JUMP_IF(accumulator, >=, number_in(ip->a));
on_IfGreater:          JUMP_IF(accumulator, >, number_in(ip->a));
on_IfLessEqual:        JUMP_IF(accumulator, <=, number_in(ip->a));
on_IfPairEqual:        JUMP_IF(number_in(ip->a), ==, number_in(ip->b));
on_IfPairNotEqual:     JUMP_IF(number_in(ip->a), !=, number_in(ip->b));
on_IfPairLess:         JUMP_IF(number_in(ip->a), <, number_in(ip->b));
on_IfPairGreaterEqual: JUMP_IF(number_in(ip->a), >=, number_in(ip->b));
on_IfPairGreater:      JUMP_IF(number_in(ip->a), >, number_in(ip->b));
on_IfPairLessEqual:    JUMP_IF(number_in(ip->a), <=, number_in(ip->b));
}

#undef DISPATCH
#undef CONTINUE_RUN
#undef NEXT
#undef GO_TO
#undef OUTSIDE
#undef REQUIRE
#undef JUMP_IF

// clang-format on

} // namespace esokit::sts
