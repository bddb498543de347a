#include "sahutorepol/vm/evaluator.hpp"

#include "common/error.hpp"
#include "sahutorepol/compiler/stubs.hpp"
#include "sahutorepol/library/quick_forms.hpp"
#include "sahutorepol/vm/probe.hpp"

#include <algorithm>

// Threaded dispatch needs the addresses of labels, an extension that both GCC and Clang have.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"

namespace esokit::sahutorepol {
namespace {

[[noreturn]] void refuse_with(const String& message) {
    throw runtime_error(std::string(message));
}

} // namespace

// The position lives in `pc`, so an instruction stores it in the frame before anything that can throw.
// Garbage is collected only at the start of an instruction, when all its inputs are in registers.
bool Evaluator::dispatch_until_pause() {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a label.
#define ESOKIT_LABEL(name, detail) &&name,
    static const void* const handlers[] = {ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_LABEL)
                                               ESOKIT_SAHUTOREPOL_QUICK_FORMS(ESOKIT_LABEL)};
#undef ESOKIT_LABEL
#define ESOKIT_LABEL(name, detail) &&Probed,
    static const void* const probed[] = {ESOKIT_SAHUTOREPOL_OPCODES(ESOKIT_LABEL)};
#undef ESOKIT_LABEL
    const void* const* const labels = probe_ != nullptr ? probed : handlers;
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define ESOKIT_ADVANCE(distance) goto* labels[static_cast<std::size_t>((pc += (distance))->op)]

    Meter& meter = host().meter();
    const std::uint64_t max_depth = meter.limits().max_depth;
    const Primitive* const primitive_list = primitives().data();
    Function* callee = nullptr;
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

Probed:
    if (pc->op == Op::Step) ESOKIT_ADVANCE(1);
    probe_->before(*pc, r);
    goto* handlers[static_cast<std::size_t>(pc->op)];
Step:
    frame->pc = pc;
    step(frame->function->ranges[frame->function->position_of(pc)].in(*frame->function->source));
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
CheckGlobal:
    if (pc->extra.module->slots[pc->b] != undeclared) [[likely]]
        ESOKIT_ADVANCE(1);
    frame->pc = pc;
    refuse_undeclared(pc->extra.module->layout.names[pc->b]);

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
    collect_if_due();
    r[pc->a] = word_of(runtime_.heap.make<Cell>(static_cast<char>(pc->c), r[pc->b]));
    ESOKIT_ADVANCE(1);
OpenCell:
LoadCell:
    r[pc->a] = as<Cell>(r[pc->b]).value;
    ESOKIT_ADVANCE(1);
StoreCell:
    as<Cell>(r[pc->b]).value = r[pc->a];
    ESOKIT_ADVANCE(1);
MakeClosure : {
    frame->pc = pc;
    collect_if_due();
    const CallSite& site = *pc->extra.call;
    auto* closure = runtime_.heap.make_with_tail<Closure>(site.arguments.size() * sizeof(Word), *site.function);
    Word* held = closure->held();
    for (const std::uint32_t index : site.arguments) *held++ = r[index];
    r[pc->a] = word_of(closure);
    ESOKIT_ADVANCE(1);
}
LoadHeld:
    r[pc->a] = as<Closure>(r[pc->b]).held()[pc->c];
    ESOKIT_ADVANCE(1);
OpenClosure:
    r[pc->a] = open_closure(*frame->function, r[pc->b], shape_);
    ESOKIT_ADVANCE(1);
SetShape:
    shape_ = pc->c;
    ESOKIT_ADVANCE(1);
GetShape:
    r[pc->a] = small_word(shape_);
    ESOKIT_ADVANCE(1);

Apply:
    frame->pc = pc;
    meter.poll();
    collect_if_due();
    r[pc->a] = primitive_list[pc->builtin](runtime_, r[pc->b], r[pc->c], r[pc->extra.d]);
    ESOKIT_ADVANCE(1);
// NOLINTBEGIN(bugprone-macro-parentheses): it is a label.
#define ESOKIT_HANDLER(name, primitive)                                                                                \
    name:                                                                                                              \
    if (Word result = 0; quick::primitive(runtime_, r[pc->b], r[pc->c], result)) [[likely]] {                          \
        r[pc->a] = result;                                                                                             \
        ESOKIT_ADVANCE(1);                                                                                             \
    }                                                                                                                  \
    goto Apply;
    // NOLINTEND(bugprone-macro-parentheses)
    ESOKIT_SAHUTOREPOL_QUICK_FORMS(ESOKIT_HANDLER)
#undef ESOKIT_HANDLER
AddSmall:
    if (Word sum = 0; quick::add_small(r[pc->b], pc->extra.word, sum)) [[likely]] {
        r[pc->a] = sum;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    r[pc->a] = add_big(r[pc->b], pc->extra.word);
    ESOKIT_ADVANCE(1);
AddThree:
    if (Word sum = 0; quick::add_small(r[pc->b], r[pc->c], sum) && quick::add_small(sum, r[pc->extra.d], sum))
        [[likely]] {
        r[pc->a] = sum;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    r[pc->a] = add_big(r[pc->b], r[pc->c], r[pc->extra.d]);
    ESOKIT_ADVANCE(1);
Subtract:
    if (Word difference = 0;
        Integer::is_small(r[pc->b] | r[pc->c]) && !__builtin_sub_overflow(r[pc->b], r[pc->c], &difference)) [[likely]] {
        r[pc->a] = difference;
        ESOKIT_ADVANCE(1);
    }
    frame->pc = pc;
    r[pc->a] = subtract_big(r[pc->b], r[pc->c]);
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
JumpIfGreater:
    if (number_of(r[pc->a]) > number_of(r[pc->b])) ESOKIT_ADVANCE(pc->jump());
    ESOKIT_ADVANCE(1);
JumpUnlessGreater:
    if (number_of(r[pc->a]) > number_of(r[pc->b])) ESOKIT_ADVANCE(1);
    ESOKIT_ADVANCE(pc->jump());
CountAndLoop:
    if (Word sum = 0; quick::add_small(r[pc->a], pc->step(), sum)) [[likely]] {
        r[pc->a] = sum;
    } else {
        frame->pc = pc;
        r[pc->a] = add_big(r[pc->a], pc->step());
    }
Loop:
    if (r[pc->a] == pc->extra.word) ESOKIT_ADVANCE(1);
Repeat:
    if (meter.wants_attention()) [[unlikely]] {
        frame->pc = pc;
        meter.attend();
        if constexpr (platform::is_webassembly) {
            frame->pc += pc->jump();
            return false;
        }
    }
    ESOKIT_ADVANCE(pc->jump());
EnterLoop : {
    frame->pc = pc;
    LoopSite& loop = *pc->extra.loop;
    if (loop.optimized == nullptr) warm_up(loop);
    r = frame->registers;
    if (loop.optimized == nullptr || frame->depth + loop.optimized->inlined_depth > max_depth) ESOKIT_ADVANCE(1);
    frame->function = loop.optimized;
    pc = loop.optimized->code.data();
    ESOKIT_ADVANCE(0);
}
LeaveLoop:
    for (const std::uint32_t index : frame->function->temporaries) r[index] = undeclared;
    frame->function = pc->extra.loop->top_level;
    frame->pc = pc = frame->function->code.data() + pc->extra.loop->end;
    ESOKIT_ADVANCE(0);

Call:
    frame->pc = pc;
    callee = &as<Closure>(r[pc->b]).function;
    if (callee->signature != pc->extra.call->signature) [[unlikely]]
        callee = &adapter(runtime_, *callee, pc->extra.call->signature);
    goto Enter;
CallWorker:
    frame->pc = pc;
    callee = pc->extra.call->function;
Enter : {
    meter.poll();
    const std::size_t depth = frame->depth + pc->inlined_depth;
    const Function* code = callee->best;
    if (code == nullptr || depth + code->inlined_depth >= max_depth) [[unlikely]]
        code = &choose_code(*callee, depth);
    frame = stack_.push(*code, frame->top, depth + (code->is_visible ? 1 : 0));
    const Word* caller = frame[-1].registers;
    Word* parameter = r = frame->registers;
    for (const std::uint32_t argument : pc->extra.call->arguments) *parameter++ = caller[argument];
    if (pc->op == Op::Call) *parameter = caller[pc->b];
    pc = code->code.data();
    ESOKIT_ADVANCE(0);
}
Return : {
    // Coming back from a deep recursion runs the rest of every frame, and makes no call.
    if (meter.wants_attention()) [[unlikely]] {
        frame->pc = pc;
        meter.attend();
        if (platform::is_webassembly && probe_ == nullptr) return false; // A probe would see this instruction twice.
    }
    const Word result = r[pc->a];
    resume(stack_.pop());
    r[pc->a] = result;
    ESOKIT_ADVANCE(1);
}
End:
    if (frame->depth == 0) return true;
    frame->function->module->progress = SIZE_MAX;
    resume(stack_.pop());
    ESOKIT_ADVANCE(1);

DefineType:
    frame->function->module->types[pc->extra.type->letter] = pc->extra.type;
    ESOKIT_ADVANCE(1);
NewObject:
    frame->pc = pc;
    r[pc->a] = make_object(static_cast<char>(pc->c), *pc->extra.module);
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
LoadMember:
    r[pc->a] = as<Object>(r[pc->b]).members()[pc->c];
    ESOKIT_ADVANCE(1);
StoreMember:
    as<Object>(r[pc->b]).members()[pc->c] = r[pc->a];
    ESOKIT_ADVANCE(1);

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
    take_type(*pc->extra.library);
    ESOKIT_ADVANCE(1);
#undef ESOKIT_ADVANCE
}

} // namespace esokit::sahutorepol

#pragma GCC diagnostic pop
