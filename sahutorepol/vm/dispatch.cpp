#include "sahutorepol/vm/evaluator.hpp"

#include "common/error.hpp"
#include "sahutorepol/compiler/stubs.hpp"

// Threaded dispatch needs the addresses of labels, an extension that both GCC and Clang have.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"

namespace esokit::sahutorepol {
namespace {

[[gnu::always_inline]] inline bool add_small(Word left, Word right, Word& sum) {
    return Integer::is_small(left | right) && !__builtin_add_overflow(left, right, &sum);
}

[[noreturn]] void refuse_with(const String& message) {
    throw runtime_error(std::string(message));
}

} // namespace

[[gnu::always_inline]] inline Word Evaluator::make_closure(Function& function, const Frame& maker) {
    auto* closure = runtime_.heap.make_with_tail<Closure>(function.captures.size() * sizeof(Word), function);
    Word* cell = closure->held();
    for (const auto [is_held, index] : function.captures)
        *cell++ = is_held ? maker.closure->held()[index] : maker.registers[index];
    return word_of(closure);
}

// The position lives in `pc`, so an instruction stores it in the frame before anything that can throw.
// Garbage is collected only after an instruction has put its result in a register.
void Evaluator::dispatch() {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a label.
#define ESOKIT_LABEL(name, operands) &&name,
    static const void* const labels[] = {ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_LABEL)};
#undef ESOKIT_LABEL
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define ESOKIT_ADVANCE(distance) goto* labels[static_cast<std::size_t>((pc += (distance))->op)]

    Meter& meter = host().meter();
    const Primitive* const primitive_list = primitives().data();
    Frame* frame = nullptr;
    const Instruction* pc = nullptr;
    Word* r = nullptr;
    const auto resume = [&](Frame * next) __attribute__((always_inline)) {
        frame = next;
        pc = frame->pc;
        r = frame->registers;
    };

    resume(stack_.innermost());
    ESOKIT_ADVANCE(0);

Step:
    frame->pc = pc;
    step(frame->function->span_of(pc));
    ESOKIT_ADVANCE(1);
Require:
    if (r[pc->a] != undeclared) [[likely]]
        ESOKIT_ADVANCE(1);
Fail:
    frame->pc = pc;
    refuse_with(*pc->extra.message);
CheckDeclared:
    if (r[pc->a] != undeclared) [[likely]]
        ESOKIT_ADVANCE(1);
    frame->pc = pc;
    refuse_undeclared(pc->extra.name);

Load:
    r[pc->a] = pc->extra.word;
    ESOKIT_ADVANCE(1);
Move:
    r[pc->a] = r[pc->b];
    ESOKIT_ADVANCE(1);
LoadGlobal:
    r[pc->a] = pc->extra.module->slots[pc->b];
    ESOKIT_ADVANCE(1);
StoreGlobal:
    pc->extra.module->slots[pc->b] = r[pc->a];
    ESOKIT_ADVANCE(1);
MakeCell:
    frame->pc = pc;
    r[pc->a] = word_of(runtime_.heap.make<Cell>(static_cast<char>(pc->c), r[pc->b]));
    collect_if_due();
    ESOKIT_ADVANCE(1);
LoadCell:
    r[pc->a] = as<Cell>(r[pc->b]).value;
    ESOKIT_ADVANCE(1);
StoreCell:
    as<Cell>(r[pc->b]).value = r[pc->a];
    ESOKIT_ADVANCE(1);
LoadHeld:
    r[pc->a] = frame->closure->held()[pc->b];
    ESOKIT_ADVANCE(1);
LoadCaptured:
    r[pc->a] = as<Cell>(frame->closure->held()[pc->b]).value;
    ESOKIT_ADVANCE(1);
StoreCaptured:
    as<Cell>(frame->closure->held()[pc->b]).value = r[pc->a];
    ESOKIT_ADVANCE(1);
LoadCallee:
    r[pc->a] = word_of(frame->closure);
    ESOKIT_ADVANCE(1);

Add:
    if (Word sum = 0; add_small(r[pc->b], r[pc->c], sum)) [[likely]] {
        r[pc->a] = sum;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    add_big(r[pc->a], r[pc->b], r[pc->c]);
    ESOKIT_ADVANCE(1);
AddSmall:
    if (Word sum = 0; add_small(r[pc->b], pc->extra.word, sum)) [[likely]] {
        r[pc->a] = sum;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    add_big(r[pc->a], r[pc->b], pc->extra.word);
    ESOKIT_ADVANCE(1);
AddThree:
    if (Word sum = 0; add_small(r[pc->b], r[pc->c], sum) && add_small(sum, r[pc->extra.d], sum)) [[likely]] {
        r[pc->a] = sum;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    add_big(r[pc->a], r[pc->b], r[pc->c], r[pc->extra.d]);
    ESOKIT_ADVANCE(1);
AddNumbers:
    r[pc->a] = number_word(number_of(r[pc->b]) + number_of(r[pc->c]));
    ESOKIT_ADVANCE(1);
Xor:
    r[pc->a] = r[pc->b] ^ r[pc->c];
    ESOKIT_ADVANCE(1);
Truth:
    r[pc->a] = boolean_word(r[pc->b] != 0);
    ESOKIT_ADVANCE(1);
Apply:
    frame->pc = pc;
    meter.poll();
    r[pc->a] = primitive_list[pc->primitive](runtime_, r[pc->b], r[pc->c], r[pc->extra.d]);
    collect_if_due();
    ESOKIT_ADVANCE(1);

Jump:
    ESOKIT_ADVANCE(pc->jump());
JumpIfEqual:
    if (r[pc->a] == pc->extra.word) ESOKIT_ADVANCE(pc->jump());
    ESOKIT_ADVANCE(1);
JumpUnlessEqual:
    if (r[pc->a] != pc->extra.word) ESOKIT_ADVANCE(pc->jump());
    ESOKIT_ADVANCE(1);
JumpUnlessPair:
    if (as<Closure>(r[pc->a]).function.signature->size() != 2) ESOKIT_ADVANCE(pc->jump());
    ESOKIT_ADVANCE(1);
CountAndLoop:
    if (Word sum = 0; add_small(r[pc->a], pc->step(), sum)) [[likely]] {
        r[pc->a] = sum;
    } else {
        frame->pc = pc;
        add_big(r[pc->a], r[pc->a], pc->step());
    }
Loop:
    if (r[pc->a] == pc->extra.word) ESOKIT_ADVANCE(1);
    if (meter.wants_attention()) [[unlikely]] {
        frame->pc = pc;
        meter.attend();
    }
    ESOKIT_ADVANCE(pc->jump());

MakeClosure:
    frame->pc = pc;
    r[pc->a] = make_closure(*pc->extra.function, *frame);
    collect_if_due();
    ESOKIT_ADVANCE(1);
Bind:
    frame->pc = pc;
    r[pc->a] = runtime_.make_closure(*pc->extra.function, {r[pc->b]});
    collect_if_due();
    ESOKIT_ADVANCE(1);
Call : {
    frame->pc = pc;
    meter.poll();
    const CallSite& site = *pc->extra.call;
    auto& closure = as<Closure>(r[pc->b]);
    Function* function = &closure.function;
    if (function->signature != site.signature) [[unlikely]]
        function = &adapter(runtime_, *function, site.signature);
    resume(stack_.push(*function, &closure, site.arguments.size()));
    const Word* caller = frame[-1].registers;
    Word* parameter = r;
    for (const std::uint32_t argument : site.arguments) *parameter++ = caller[argument];
    ESOKIT_ADVANCE(0);
}
Return : {
    // Coming back from a deep recursion runs the rest of every frame, and makes no call.
    if (meter.wants_attention()) [[unlikely]] {
        frame->pc = pc;
        meter.attend();
    }
    const Word result = r[pc->a];
    resume(stack_.pop());
    r[pc->a] = result;
    ESOKIT_ADVANCE(1);
}
End:
    if (frame->depth == 0) return;
    frame->function->module->has_finished = true;
    resume(stack_.pop());
    ESOKIT_ADVANCE(1);

DefineType:
    frame->function->module->types[pc->extra.type->letter] = pc->extra.type;
    ESOKIT_ADVANCE(1);
NewObject:
    frame->pc = pc;
    r[pc->a] = make_object(static_cast<char>(pc->b), *frame->function->module);
    collect_if_due();
    ESOKIT_ADVANCE(1);
FindMember:
GetMember : {
    frame->pc = pc;
    auto& object = as<Object>(r[pc->b]);
    MemberSite& site = *pc->extra.member;
    if (site.type != &object.type && !find_member(site, object.type)) [[unlikely]] {
        if (pc->op == Op::GetMember) refuse_member(object.type, site.name);
        r[pc->a] = undeclared;
    } else if (const Word value = object.members()[site.index]; value != undeclared) {
        r[pc->a] = value;
    } else if (build_member(r[pc->b], site.index, r[pc->a])) {
        resume(stack_.innermost());
        ESOKIT_ADVANCE(0);
    }
    ESOKIT_ADVANCE(1);
}
SetMember : {
    frame->pc = pc;
    auto& object = as<Object>(r[pc->b]);
    MemberSite& site = *pc->extra.member;
    if (site.type != &object.type && !find_member(site, object.type)) refuse_member(object.type, site.name);
    object.members()[site.index] = r[pc->a];
    ESOKIT_ADVANCE(1);
}

RunLibrary:
    frame->pc = pc;
    if (!run_library(*pc->extra.library)) ESOKIT_ADVANCE(1);
    resume(stack_.innermost());
    ESOKIT_ADVANCE(0);
Take:
    frame->pc = pc;
    r[pc->a] = take_variable(*pc->extra.library);
    ESOKIT_ADVANCE(1);
TakeType:
    frame->pc = pc;
    take_type(*pc->extra.library, *frame->function->module);
    ESOKIT_ADVANCE(1);
#undef ESOKIT_ADVANCE
}

} // namespace esokit::sahutorepol

#pragma GCC diagnostic pop
