// The inner loop. It holds the position, the top of the stack and the accumulator in registers, and stores the first
// two before anything that may throw. A plain instruction that meets an uncommon case goes to `perform`, and a fast one
// to its fallback.

#include "sts/library/library.hpp"
#include "sts/vm/accumulator.hpp"
#include "sts/vm/shortcuts.hpp"

#include <cmath>

namespace esokit::sts {

namespace {

constexpr std::size_t longest_compared = 4096; // Plain code polls before it compares longer strings.

enum class Answer : std::uint8_t { No, Yes, Unknown };

// The instruction's relation between the accumulator and its operand, which are not both numbers.
[[gnu::noinline]] Answer relate_others(double accumulator, const Instruction& instruction, const Quirks& quirks) {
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
[[gnu::noinline]] Value* find_field(Runtime& runtime, const Value& map, FieldCache& cache) {
    Value* slot = find_entry(runtime, map, cache.key);
    if (slot != nullptr && map.array().shape() != nullptr) {
        cache.shape = map.array().shape();
        cache.position = static_cast<std::size_t>(slot - &map.array().field(0));
    }
    return slot;
}

// A miss sets the library's error, which a fallback could not undo. So unless that changes nothing, it is left to the
// fallback, or done by an instruction whose flag says that plain code would get this far too.
[[gnu::noinline]] bool try_miss_entry(Runtime& runtime, const Instruction& lookup) {
    if (lookup.flag) missing_entry(runtime);
    return has_missed_entry(runtime);
}

[[gnu::noinline]] double attend_and_keep(Meter& meter, double accumulator) {
    meter.attend();
    return accumulator;
}

[[gnu::noinline]] void append_slowly(Store& store, Value& array, double accumulator) {
    store.append(array, counted_value(accumulator));
}

} // namespace

// clang-format off

// Each handler ends in a jump of its own, which the processor predicts separately.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define DISPATCH() goto* ip->handler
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
#define TAKE_RESULT() \
    if (ip[1].op == Op::RequireNumber && top[-1].is_number()) { \
        ++ip; \
    } else if (ip[1].op == Op::Pop) { \
        ++ip; \
        (--top)->~Value(); \
    }

// It polls, because coming back from a deep recursion runs the rest of every frame, and may make no call or jump.
#define FINISH_RETURN() \
    TAKE_RESULT() \
    GO_TO(ip + 1)
// Written so that a number over a number takes no jump.
#define ASSIGN(place, other_types) \
    REQUIRE(!std::isnan(accumulator), other_types); \
    REQUIRE(!(place).is_object(), other_types); \
    put_number(place, accumulator); \
    NEXT(); \
    other_types: /* NOLINT(bugprone-macro-parentheses): a label. */ \
    REQUIRE(is_proper(accumulator, *ip), fall_back); \
    (place) = counted_value(accumulator); \
    NEXT()
// A NaN fails the test too.
#define BIT_OPERATOR(name) \
    HANDLER(name) { \
        REQUIRE(std::fabs(accumulator) + std::fabs(number_in(ip->a)) < 0x1p63, fall_back); \
        std::int32_t bits = calculate_bits(Operator::name, low_bits(accumulator), low_bits(number_in(ip->a))); \
        while (ip->flag) { \
            ++ip; \
            REQUIRE(std::fabs(number_in(ip->a)) < 0x1p63, fall_back); \
            bits = calculate_bits(ip->operation, bits, low_bits(number_in(ip->a))); \
        } \
        accumulator = bits; \
    } \
    CONTINUE_RUN()
// Sets `slot` as `find_entry` would.
#define FIND_ENTRY(slot, map, key) \
    REQUIRE((map).is_array(), fall_back); \
    if (!try_find_entry((map).array(), key, slot)) [[unlikely]] { \
        REQUIRE(!(key).is_unbound(), fall_back); \
        BEFORE_THROWING(); \
        (slot) = find_entry(*this, map, key); \
    }
#define LOAD_ENTRY(slot) \
    if ((slot) == nullptr) [[unlikely]] { \
        BEFORE_THROWING(); \
        REQUIRE(try_miss_entry(*this, *ip), fall_back); \
        accumulator = Value().number(); \
        CONTINUE_RUN(); \
    } \
    accumulator = (slot)->contents().number(); \
    CONTINUE_RUN()

#define JUMP_ON(relation) \
    REQUIRE(!std::isunordered(accumulator, number_in(ip->a)), jump_on_others); \
    JUMP_IF(accumulator relation number_in(ip->a))
#define LOOP_END(name, relation) \
    on_IncreaseThen##name: \
    REQUIRE(try_increase(*ip[1].a.symbol->cell, number_in(ip->a)), fall_back); \
    accumulator = number_in(ip[2].a); \
    ip += 3; \
    JUMP_ON(relation)

// A computed goto runs no destructors, so no handler has a Value in scope when it ends.
void Evaluator::dispatch(const Instruction* ip) {
#define ESOKIT_STS_HANDLER(name, operands) &&on_##name,
#define ESOKIT_STS_LOADING_HANDLER(name, operands) &&on_LoadThen##name,
    static const void* const handlers[] = {ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_HANDLER)
                                           ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(ESOKIT_STS_LOADING_HANDLER)};
#undef ESOKIT_STS_HANDLER
#undef ESOKIT_STS_LOADING_HANDLER

    if (ip == nullptr) {
        handlers_ = handlers;
        return;
    }
    Meter& meter = host().meter();
    Value* top = stack_.top();
    double accumulator = 0;
    std::uintptr_t last_written = 0;
    DISPATCH();

on_Step: on_BindNamed: on_PushPrevious:
on_JumpIfPrevious: on_Guard: on_Unguard: on_OpenCall: on_BindArgument: on_FinishCall:
on_MakeFunction: on_LibraryNative: on_Import: on_Eval: on_Fail:
in_full:
    OUTSIDE(perform(*ip));

attend:
    BEFORE_THROWING();
    meter.attend();
    // V8 optimises a hot function only for its next call, so in WebAssembly the loop has itself called anew.
    if constexpr (platform::is_webassembly) return;
    accumulator = 0;
    DISPATCH();

fall_back:
    ++statistics_.fallbacks;
    if (change_count_ != 0) [[unlikely]] undo_changes();
    if (!routine_stack_.empty()) [[unlikely]] give_up_routine();
    ip = ip->moved(ip->fallback);
    accumulator = 0;
    DISPATCH();

on_Halt:
    ip_ = nullptr;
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

on_Remember:
    REQUIRE(!ip->flag || top[-1].is_cell(), in_full);
    previous_ = top[-1];
    NEXT();

on_Forget:
    previous_ = Value(0.0);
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

on_Math:
    top[-1] = Value(ip->a.math(top[-1].number()));
    NEXT();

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

on_Replace: {
    const Value* list = freely_writable(top[-3]);
    const double index = top[-2].contents().number();
    REQUIRE(list != nullptr && has_element(*list, index) && list->array().is_private(), in_full);
    element(*list, index) = std::move(top[-1]);
    top -= 3;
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
        TAKE_RESULT()
        NEXT();
    }
    RUN_NATIVE(*native);
    if (!pending_import_) [[likely]] {
        TAKE_RESULT()
        NEXT();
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
    FINISH_RETURN();

on_PushThenReturn:
    REQUIRE(!std::isnan(accumulator), on_Push);
    put_number(*top++, accumulator);
    ip = leave_call();
    FINISH_RETURN();

on_ConstantThenReturn:
    ::new (top++) Value(Value::copy_of_bits(ip->a.bits));
    ip = leave_call();
    FINISH_RETURN();

on_CellThenReturn: {
    // A cell that dies with the call need not be handed on.
    const Symbol& symbol = *ip->a.symbol;
    REQUIRE(symbol.scope == scope_ && symbol.cell->is_private(), on_PushCell);
    ::new (top++) Value(std::move(symbol.cell->value));
    ip = leave_call();
    FINISH_RETURN();
}

on_Load:
    accumulator = number_in(ip->a);
    CONTINUE_RUN();

on_Commit:
    commit_changes();
    NEXT();

on_ExpectNative:
    REQUIRE(contents_of(ip->a).bits() == ip->b.bits && !ip->a.symbol->embedder_action, fall_back);
    NEXT();

on_ExpectFunction: {
    const Function* function = function_named(*ip->a.symbol);
    REQUIRE(function != nullptr && function->identity == ip->b.identity, fall_back);
    REQUIRE(frames_.has_room(deepest_inlining), fall_back); // Inlined calls count towards the depth limit too.
    NEXT();
}

on_ExpectRoutine:
    REQUIRE(!ip->flag, fall_back);
    BEFORE_THROWING();
    prepare_routine();
    NEXT();

on_EnterRoutine:
    REQUIRE(routine_calls_left_ != 0, fall_back);
    if (!routine_stack_.has_room(routine_stack_need)) [[unlikely]] {
        BEFORE_THROWING();
        routine_stack_.make_room(routine_stack_need);
    }
    enter_routine(*ip->a.routine, ip);
    GO_TO(ip->moved(ip->jump));

LOOP_END(IfEqual, ==);
LOOP_END(IfNotEqual, !=);
LOOP_END(IfLess, <);
LOOP_END(IfGreaterEqual, >=);
LOOP_END(IfGreater, >);
LOOP_END(IfLessEqual, <=);

jump_on_others: {
    if (ip->operation <= Operator::NotEqual && !ip->reads_number && Borrowed(accumulator)->is_string() &&
        contents_of(ip->a).is_string() && contents_of(ip->a).text().size <= longest_compared) [[likely]] {
        const bool is_equal = have_same_bytes(Borrowed(accumulator)->text(), contents_of(ip->a).text());
        JUMP_IF((is_equal == (ip->operation == Operator::Equal)) == ip->flag);
    }
    const Answer answer = relate_others(accumulator, *ip, quirks());
    REQUIRE(answer != Answer::Unknown, fall_back);
    JUMP_IF(answer == Answer{ip->flag});
}

// Each of these handlers is here twice: alone, and joined to a Load. Were the two to share their last jump, the
// processor would predict it less well.
#define HANDLER(name) on_##name:
#define OWN_LABEL(name) name
#include "sts/vm/accumulator_handlers.inc"
#undef HANDLER
#undef OWN_LABEL

#define HANDLER(name) on_LoadThen##name: accumulator = number_in(ip->a); ++ip;
#define OWN_LABEL(name) name##_after_load
#include "sts/vm/accumulator_handlers.inc"
#undef HANDLER
#undef OWN_LABEL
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
#undef TAKE_RESULT
#undef FINISH_RETURN
#undef ASSIGN
#undef BIT_OPERATOR
#undef FIND_ENTRY
#undef LOAD_ENTRY
#undef JUMP_ON
#undef LOOP_END

// clang-format on

} // namespace esokit::sts
