// The inner loop. It holds the position, the top of the stack and the accumulator in registers, and stores the first
// two before anything that may throw. A plain instruction that meets an uncommon case goes to `perform`, and a fast one
// to its fallback.

#include "sts/library/library.hpp"
#include "sts/vm/accumulator.hpp"
#include "sts/vm/shortcuts.hpp"

#include <cmath>

namespace esokit::sts {

namespace {

enum class Answer : std::uint8_t { No, Yes, Unknown };

// The instruction's relation between the accumulator and its operand, which are not both numbers.
[[gnu::noinline]] Answer relate_others(double accumulator, const Instruction& instruction, const Quirks& quirks) {
    constexpr std::size_t longest_compared = 4096; // Plain code polls before it compares longer strings.
    const Borrowed left(accumulator);
    const Value& right = contents_of(instruction.a);
    const Operator relation = instruction.operation;
    if (!is_proper(accumulator, instruction) || right.is_unbound()) return Answer::Unknown;
    if (!left->is_string() || !right.is_string())
        return Answer{compare(relation, *left, right, quirks.nil_compares_true)};

    const std::string_view first = left->string();
    const std::string_view second = right.string();
    if (!first.empty() && !second.empty() && (first[0] != second[0] || first.size() + second.size() == 2))
        return Answer{holds(relation, static_cast<unsigned char>(first[0]), static_cast<unsigned char>(second[0]))};
    if (std::min(first.size(), second.size()) > longest_compared) return Answer::Unknown;
    return Answer{holds(relation, first, second)};
}

// The slot of a literal key's value, or null. The cache remembers where a record has it.
Value* find_field(Runtime& runtime, const Value& map, FieldCache& cache) {
    Value* slot = find_entry(runtime, map, cache.key);
    if (slot != nullptr && map.array().shape() != nullptr) {
        cache.shape = map.array().shape();
        cache.position = static_cast<std::size_t>(slot - &map.array().field(0));
    }
    return slot;
}

double borrowed_entry(Runtime& runtime, const Value* slot) {
    return slot != nullptr ? slot->contents().number() : missing_entry(runtime).number();
}

// SetEntry or SetField.
[[gnu::noinline]] bool try_set_entry(Runtime& runtime, const Instruction& instruction, double accumulator) {
    const Value& map = contents_of(instruction.a);
    const bool is_field = instruction.op == Op::SetField;
    if (!is_proper(accumulator, instruction) || (!is_field && contents_of(instruction.b).is_unbound())) return false;
    Value* slot = is_field ? find_field(runtime, map, *instruction.b.field)
                           : find_entry(runtime, map, contents_of(instruction.b));
    Value* place = slot != nullptr ? freely_writable(*slot) : nullptr;
    if (place != nullptr) *place = counted_value(accumulator);
    return place != nullptr;
}

} // namespace

// clang-format off

// Each handler ends in a jump of its own, which the processor predicts separately.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define DISPATCH() goto* table[static_cast<std::size_t>(ip->op)]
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
#define JUMP_IF(condition) \
    if (condition) { \
        GO_TO(ip->moved(ip->jump)); \
    } \
    NEXT()
#define BEFORE_THROWING() \
    ip_ = ip; \
    stack_.set_top(top)
// Leaves the loop's registers for a call that may throw, and that gives the next instruction.
#define OUTSIDE(call) \
    BEFORE_THROWING(); \
    ip = (call); \
    top = stack_.top(); \
    accumulator = 0; \
    DISPATCH()
#define RUN_NATIVE(action) \
    BEFORE_THROWING(); \
    meter.poll(); \
    top = run_native(*this, action, top, ip->b.count)
#define REQUIRE(condition, otherwise) \
    if (!(condition)) [[unlikely]] goto otherwise
// The result is on top. The caller's next instruction often only drops or checks it, which saves a dispatch here.
#define FINISH_CALL() \
    if (ip[1].op == Op::RequireNumber && top[-1].is_number()) { \
        ++ip; \
    } else if (ip[1].op == Op::Pop) { \
        ++ip; \
        (--top)->~Value(); \
    } \
    NEXT()
// Written so that a number over a number takes no jump.
#define ASSIGN(place, other_types) \
    REQUIRE(!std::isnan(accumulator), other_types); \
    REQUIRE(!(place).is_object(), other_types); \
    put_number(place, accumulator); \
    NEXT(); \
    other_types: \
    REQUIRE(is_proper(accumulator, *ip), fall_back); \
    (place) = counted_value(accumulator); \
    NEXT()
// Starts the handler of an instruction that reads the accumulator, after that of a Load joined to it.
#define HANDLER(name) \
    on_LoadThen##name: \
    accumulator = number_in(ip->a); \
    ++ip; \
    on_##name:
// These would not pass a NaN on.
#define CHECKED_OPERATOR(name) \
    HANDLER(name) \
    REQUIRE(!std::isunordered(accumulator, number_in(ip->a)), fall_back); \
    accumulator = calculate(Operator::name, accumulator, number_in(ip->a)); \
    CONTINUE_RUN()
#define RELATION(name, relation) \
    HANDLER(name) \
    REQUIRE(!std::isunordered(accumulator, number_in(ip->a)), jump_on_others); \
    JUMP_IF(accumulator relation number_in(ip->a))

// A computed goto runs no destructors, so no handler has a Value in scope when it ends.
void Evaluator::dispatch(const Instruction* ip) {
#define ESOKIT_STS_HANDLER(name, operands) &&on_##name,
#define ESOKIT_STS_LOADING_HANDLER(name, operands) &&on_LoadThen##name,
    static const void* const handlers[] = {ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_HANDLER)
                                           ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(ESOKIT_STS_LOADING_HANDLER)};
#undef ESOKIT_STS_HANDLER
#undef ESOKIT_STS_LOADING_HANDLER

    // GCC would work out the table's address in every handler, unless it cannot tell what this pointer is.
    const void* const* table = handlers;
    asm("" : "+r"(table));
    Meter& meter = host().meter();
    Value* top = stack_.top();
    double accumulator = 0;
    std::uintptr_t last_written = 0;
    DISPATCH();

on_Step: on_BindNamed: on_Math: on_Remember: on_Forget: on_PushPrevious:
on_JumpIfPrevious: on_Guard: on_Unguard: on_OpenCall: on_BindArgument: on_FinishCall:
on_MakeFunction: on_LibraryNative: on_Import: on_Eval: on_Fail:
in_full:
    OUTSIDE(perform(*ip));

attend:
    BEFORE_THROWING();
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

on_CompileFunction: on_CompileLoop: on_Resume:
    REQUIRE(ip->b.code != nullptr, in_full);
    GO_TO(ip->b.code);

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

on_BindRest:
    REQUIRE(rest_->scope == scope_, in_full);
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
    const double index = top[-1].contents().number();
    REQUIRE(has_element(top[-2].contents(), index), in_full);
    const Value& slot = element(top[-2].contents(), index);
    REQUIRE(!ip->flag || slot.is_cell(), in_full);
    top[-2] = ip->flag ? slot : slot.contents();
    (--top)->~Value();
    NEXT();
}

on_Adjust:
    REQUIRE(top[-1].is_cell() && try_increase(top[-1].cell(), ip->operation == Operator::Add ? 1 : -1), in_full);
    top[-1] = top[-1].cell().value;
    NEXT();

on_Set: {
    REQUIRE(top[-2].is_cell() && top[-2].cell().flags == 0, in_full);
    if (top[-1].is_cell()) [[unlikely]] top[-1] = top[-1].cell().value;
    top -= 2;
    Cell& cell = top[0].cell();
    cell.value = Value::from_bits(top[1].bits());
    store().release(&cell);
    NEXT();
}

on_RequireNumber:
    if (top[-1].is_cell()) top[-1] = top[-1].cell().value;
    REQUIRE(top[-1].is_number(), in_full);
    NEXT();

on_Calculate:
    if (top[-1].is_cell()) top[-1] = top[-1].cell().value;
    REQUIRE(try_change(top[-2], ip->operation, top[-1].number()), in_full);
    --top;
    NEXT();

on_CalculateThenSet: {
    const double sum = top[-2].number() + top[-1].number();
    REQUIRE(ip->operation == Operator::Add && !std::isnan(sum) && top[-3].is_cell(), on_Calculate);
    Cell& cell = top[-3].cell();
    REQUIRE(cell.flags == 0 && cell.references > 1 && !cell.value.is_object(), on_Calculate);
    put_number(cell.value, sum);
    --cell.references;
    top -= 3;
    ++ip;
    NEXT();
}

on_Compare: {
    const double left = top[-2].contents().number();
    const double right = top[-1].contents().number();
    REQUIRE(!std::isunordered(left, right), in_full);
    top[-2] = Value::flag(holds(ip->operation, left, right));
    (--top)->~Value();
    NEXT();
}

on_Jump:
    GO_TO(ip->moved(ip->jump));

on_JumpIf: {
    --top;
    const bool truth = top->contents().is_true();
    top->~Value();
    JUMP_IF(truth == ip->flag);
}

on_Insert: {
    Value* list = freely_writable(top[-3]);
    const double index = top[-2].contents().number();
    REQUIRE(list != nullptr && list->is_array() && index >= 0, in_full);
    const auto size = static_cast<double>(list->array().size());
    BEFORE_THROWING();
    if (index >= size)
        store().append(*list, std::move(top[-1]));
    else
        store().insert(*list, whole(index), std::move(top[-1]));
    top -= 3;
    top[0].~Value();
    top[1].~Value();
    NEXT();
}

on_Remove: {
    Value* list = freely_writable(top[-2]);
    const double index = top[-1].contents().number();
    REQUIRE(list != nullptr && list->is_array() && may_be_index(index) && whole(index) < list->array().size(), in_full);
    BEFORE_THROWING();
    store().remove(*list, whole(index));
    top -= 2;
    top[0].~Value();
    top[1].~Value();
    NEXT();
}

on_PushThenCall: {
    Function* function = function_named(*ip[1].a.symbol);
    REQUIRE(!std::isnan(accumulator) && function != nullptr, on_Push);
    REQUIRE(try_enter_with(accumulator, *function, ip + 1, top), on_Push);
    GO_TO(function->entry);
}

on_Call: {
    Function* function = function_named(*ip->a.symbol);
    REQUIRE(function != nullptr, in_full);
    if (try_enter(*function, ip, top)) [[likely]] {
        GO_TO(function->entry);
    }
    const Action* native = function->native;
    REQUIRE(native != nullptr && native->least <= ip->b.count, in_full);
    if (native->intrinsic == Intrinsic::Assign && ip->b.count == 2) {
        Value* place = freely_writable(top[-2]);
        REQUIRE(place != nullptr && try_change(*place, native->operation, top[-1].contents().number()), in_full);
        (--top)->~Value();
        FINISH_CALL();
    }
    RUN_NATIVE(*native);
    if (!pending_import_) [[likely]] {
        FINISH_CALL();
    }
    OUTSIDE(import_pending());
}

on_CallValue: {
    const Value& callee = (top - ip->b.count - 1)->contents();
    REQUIRE(callee.is_function(), in_full);
    Function& function = callee.function();
    REQUIRE(try_enter(function, ip, top), in_full);
    (--top)->~Value();
    GO_TO(function.entry);
}

on_RunAction:
    REQUIRE(!ip->flag, in_full);
    RUN_NATIVE(*ip->a.action);
    NEXT();

on_Leave:
    OUTSIDE(leave_code());

on_RunComputed:
    OUTSIDE(run_computed());

on_Return:
    ip = leave_call();
    if (top[-1].is_cell() && top[-1].cell().is_private()) top[-1] = std::move(top[-1].cell().value);
    FINISH_CALL();

on_PushThenReturn:
    REQUIRE(!std::isnan(accumulator), on_Push);
    put_number(*top++, accumulator);
    ip = leave_call();
    FINISH_CALL();

on_ConstantThenReturn:
    ::new (top++) Value(Value::copy_of_bits(ip->a.bits));
    ip = leave_call();
    FINISH_CALL();

on_CellThenReturn: {
    // A cell that dies with the call need not be handed on.
    const Symbol& symbol = *ip->a.symbol;
    REQUIRE(symbol.scope == scope_ && symbol.cell->is_private(), on_PushCell);
    ::new (top++) Value(std::move(symbol.cell->value));
    ip = leave_call();
    FINISH_CALL();
}

on_Load:
    accumulator = number_in(ip->a);
    CONTINUE_RUN();

on_ExpectNative:
    REQUIRE(contents_of(ip->a).bits() == ip->b.bits && !ip->a.symbol->embedder_action, fall_back);
    NEXT();

on_ExpectFunction: {
    const Function* function = function_named(*ip->a.symbol);
    REQUIRE(function != nullptr && function->identity == ip->b.identity, fall_back);
    REQUIRE(frames_.has_room(deepest_inlining), fall_back); // Inlined calls count towards the depth limit too.
    NEXT();
}

HANDLER(Add)
    accumulator += number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Subtract)
    accumulator -= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Multiply)
    accumulator *= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Divide)
    accumulator /= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Modulo)
    accumulator = modulo(accumulator, number_in(ip->a));
    CONTINUE_RUN();

CHECKED_OPERATOR(Power);
CHECKED_OPERATOR(ShiftLeft);
CHECKED_OPERATOR(ShiftRight);
CHECKED_OPERATOR(BitAnd);
CHECKED_OPERATOR(BitXor);
CHECKED_OPERATOR(BitOr);

HANDLER(SubtractFrom)
    accumulator = number_in(ip->a) - accumulator;
    CONTINUE_RUN();

HANDLER(DivideInto)
    accumulator = number_in(ip->a) / accumulator;
    CONTINUE_RUN();

HANDLER(AddProduct)
    accumulator += number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

HANDLER(SubtractProduct)
    accumulator -= number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

HANDLER(ApplyMath)
    REQUIRE(!std::isnan(accumulator), fall_back);
    accumulator = ip->a.math(accumulator);
    CONTINUE_RUN();

HANDLER(Relate) {
    const double other = number_in(ip->a);
    const Answer answer = std::isunordered(accumulator, other) ? relate_others(accumulator, *ip, quirks())
                                                               : Answer{holds(ip->operation, accumulator, other)};
    REQUIRE(answer != Answer::Unknown, fall_back);
    accumulator = static_cast<int>(answer);
    CONTINUE_RUN();
}

HANDLER(CheckNumber)
    REQUIRE(!std::isnan(accumulator), fall_back);
    CONTINUE_RUN();

HANDLER(Copy)
    REQUIRE(is_proper(accumulator, *ip) && !Borrowed(accumulator)->is_array(), fall_back);
    CONTINUE_RUN();

HANDLER(Size)
    REQUIRE(!ip->reads_number, fall_back);
    if (Borrowed(accumulator)->is_array()) {
        accumulator = static_cast<double>(Borrowed(accumulator)->array().size());
        CONTINUE_RUN();
    }
    REQUIRE(Borrowed(accumulator)->is_string(), fall_back);
    accumulator = static_cast<double>(static_cast<std::int64_t>(Borrowed(accumulator)->text().size));
    CONTINUE_RUN();

HANDLER(TypeOf)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    accumulator = static_cast<int>(Borrowed(accumulator)->type());
    CONTINUE_RUN();

HANDLER(ByteString)
    REQUIRE(may_be_index(accumulator), fall_back);
    accumulator = borrowed_byte_string(store(), static_cast<char>(whole(accumulator)));
    CONTINUE_RUN();

HANDLER(ByteAt) {
    REQUIRE(has_byte(*Borrowed(accumulator), number_in(ip->a)), fall_back);
    const char byte = Borrowed(accumulator)->text().bytes()[whole(number_in(ip->a))];
    accumulator = quirks().signed_bytes ? int{static_cast<signed char>(byte)} : int{static_cast<unsigned char>(byte)};
    CONTINUE_RUN();
}

HANDLER(ElementAt) {
    const double index = number_in(ip->a);
    if (has_element(*Borrowed(accumulator), index)) [[likely]] {
        accumulator = element(*Borrowed(accumulator), index).contents().number();
        CONTINUE_RUN();
    }
    REQUIRE(has_byte(*Borrowed(accumulator), index), fall_back);
    accumulator = borrowed_byte_string(store(), Borrowed(accumulator)->text().bytes()[whole(index)]);
    CONTINUE_RUN();
}

HANDLER(ElementOf) {
    const Value& holder = contents_of(ip->a);
    if (has_element(holder, accumulator)) [[likely]] {
        accumulator = element(holder, accumulator).contents().number();
        CONTINUE_RUN();
    }
    REQUIRE(has_byte(holder, accumulator), fall_back);
    accumulator = borrowed_byte_string(store(), holder.text().bytes()[whole(accumulator)]);
    CONTINUE_RUN();
}

HANDLER(GetEntry)
    REQUIRE(Borrowed(accumulator)->is_array() && ip->a.symbol->is_bound(), fall_back);
    BEFORE_THROWING();
    accumulator = borrowed_entry(*this, find_entry(*this, *Borrowed(accumulator), contents_of(ip->a)));
    CONTINUE_RUN();

HANDLER(HasEntry)
    REQUIRE(Borrowed(accumulator)->is_array() && ip->a.symbol->is_bound(), fall_back);
    BEFORE_THROWING();
    accumulator = find_entry(*this, *Borrowed(accumulator), contents_of(ip->a)) != nullptr ? 1 : 0;
    CONTINUE_RUN();

HANDLER(GetField) {
    REQUIRE(Borrowed(accumulator)->is_array(), fall_back);
    const Array& map = Borrowed(accumulator)->array();
    if (map.has_shape(*ip->a.field->shape)) [[likely]] {
        accumulator = map.field(ip->a.field->position).contents().number();
        CONTINUE_RUN();
    }
    BEFORE_THROWING();
    accumulator = borrowed_entry(*this, find_field(*this, *Borrowed(accumulator), *ip->a.field));
    CONTINUE_RUN();
}

HANDLER(Spill)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    put_number(contents_of(ip->a), accumulator); // A scratch symbol only borrows too.
    NEXT();

HANDLER(Skip)
    ip = ip->moved(ip->jump);
    DISPATCH();

RELATION(IfEqual, ==);
RELATION(IfNotEqual, !=);
RELATION(IfLess, <);
RELATION(IfGreaterEqual, >=);
RELATION(IfGreater, >);
RELATION(IfLessEqual, <=);

jump_on_others: {
    const Answer answer = relate_others(accumulator, *ip, quirks());
    REQUIRE(answer != Answer::Unknown, fall_back);
    JUMP_IF(answer == Answer{ip->flag});
}

HANDLER(IfSame)
    REQUIRE(!Borrowed(accumulator)->is_unbound(), fall_back);
    JUMP_IF((std::bit_cast<std::uint64_t>(accumulator) == ip->a.bits) == ip->flag);

HANDLER(IfTruth)
    if (!std::isnan(accumulator)) [[likely]] {
        JUMP_IF((accumulator != 0) == ip->flag);
    }
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    JUMP_IF(Borrowed(accumulator)->is_true() == ip->flag);

HANDLER(Push)
    if (!std::isnan(accumulator)) [[likely]] {
        put_number(*top++, accumulator);
        NEXT();
    }
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    ::new (top++) Value(counted_value(accumulator));
    NEXT();

HANDLER(PushElement) {
    const double index = number_in(ip->a);
    if (!has_element(*Borrowed(accumulator), index)) [[unlikely]] {
        REQUIRE(has_byte(*Borrowed(accumulator), index), fall_back);
        accumulator = borrowed_byte_string(store(), Borrowed(accumulator)->text().bytes()[whole(index)]);
        goto on_Push;
    }
    Value& slot = element(*Borrowed(accumulator), index);
    if (!slot.is_cell()) [[unlikely]] {
        void* block = Borrowed(accumulator)->array().has_watchers() ? nullptr : store().pool().try_take(sizeof(Cell));
        REQUIRE(block != nullptr, fall_back);
        ::new (&slot) Value(Value::adopt(::new (block) Cell(Value::from_bits(slot.bits()))));
    }
    ::new (top++) Value(Value::referring_to(slot.cell()));
    NEXT();
}

HANDLER(Assign) {
    Cell& cell = *ip->a.symbol->cell;
    REQUIRE(cell.flags == 0, fall_back);
    ASSIGN(cell.value, assign_other);
}

HANDLER(Bind) {
    Symbol& symbol = *ip->a.symbol;
    REQUIRE(symbol.scope == scope_, bind_anew);
    REQUIRE(symbol.cell->is_private(), bind_anew);
    ASSIGN(symbol.cell->value, bind_other);
bind_anew:
    if (!std::isnan(accumulator)) [[likely]] {
        REQUIRE(try_new_local(symbol, accumulator), fall_back);
        NEXT();
    }
    REQUIRE(is_proper(accumulator, *ip) && try_new_local(symbol, accumulator), fall_back);
    NEXT();
}

HANDLER(Increase)
    REQUIRE(try_increase(*ip->a.symbol->cell, accumulator), fall_back);
    NEXT();

on_IncreaseThenTest:
    REQUIRE(try_increase(*ip[1].a.symbol->cell, number_in(ip->a)), fall_back);
    accumulator = number_in(ip[2].a);
    ip += 3;
    REQUIRE(accumulator < number_in(ip->a), on_IfLess);
    GO_TO(ip->moved(ip->jump));

HANDLER(SetElement) {
    const Value& holder = contents_of(ip->a);
    REQUIRE(has_element(holder, number_in(ip->b)) && !holder.array().has_watchers(), fall_back);
    Value& slot = element(holder, number_in(ip->b));
    prefetch_along(last_written, &slot);
    Value* place = freely_writable(slot);
    REQUIRE(place != nullptr, fall_back);
    ASSIGN(*place, set_element_to_other);
}

HANDLER(ChangeElement) {
    const Value& holder = contents_of(ip->a);
    REQUIRE(has_element(holder, number_in(ip->b)) && !holder.array().has_watchers(), fall_back);
    Value* place = freely_writable(element(holder, number_in(ip->b)));
    REQUIRE(place != nullptr && try_change(*place, ip->operation, accumulator), fall_back);
    NEXT();
}

HANDLER(Append) {
    const Cell& cell = *ip->a.symbol->cell;
    REQUIRE(cell.flags == 0 && cell.value.is_array(), fall_back);
    Array& array = cell.value.array();
    REQUIRE(array.can_append() && number_in(ip->b) >= static_cast<double>(array.size()), fall_back);
    if (!std::isnan(accumulator)) [[likely]] {
        array.append(raw_value(accumulator));
        NEXT();
    }
    // An array that is appended to itself has a second holder, which the accumulator does not count.
    REQUIRE(is_proper(accumulator, *ip) && cell.value.bits() != Borrowed(accumulator)->bits(), fall_back);
    array.append(counted_value(accumulator));
    NEXT();
}

HANDLER(SetField) {
    const Value& map = contents_of(ip->a);
    REQUIRE(map.is_array() && map.array().has_shape(*ip->b.field->shape), on_SetEntry);
    Value* place = freely_writable(map.array().field(ip->b.field->position));
    REQUIRE(place != nullptr, fall_back);
    ASSIGN(*place, set_field_to_other);
}

HANDLER(SetEntry)
    BEFORE_THROWING();
    REQUIRE(try_set_entry(*this, *ip, accumulator), fall_back);
    NEXT();
}

#undef DISPATCH
#undef CONTINUE_RUN
#undef NEXT
#undef GO_TO
#undef JUMP_IF
#undef BEFORE_THROWING
#undef OUTSIDE
#undef RUN_NATIVE
#undef REQUIRE
#undef FINISH_CALL
#undef ASSIGN
#undef HANDLER
#undef CHECKED_OPERATOR
#undef RELATION

// clang-format on

} // namespace esokit::sts
