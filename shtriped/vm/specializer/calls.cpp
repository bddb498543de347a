// How the specializer compiles a call: by its summary, inline, as a loop, or out of line.

#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {

bool Specializer::call(const Instruction& instruction) {
    InlinedFrame& frame = state_.frames.back();
    if (state_.callee().kind == Kind::Unknown) return identify_callee();
    if (state_.callee().kind == Kind::Undeclared) {
        const std::optional<Cell> cell = find(instruction.subject);
        if (!cell) {
            const std::optional<Builtin> builtin = builtin_named(instruction.subject.name);
            frame.next = instruction.past_store();
            return builtin && instruction.count == 1 ? run_builtin(*builtin, instruction.arguments()[0]) : leave();
        }
        state_.callee() = read(*cell);
        if (state_.callee().kind == Kind::Unknown) {
            frame.next = &instruction;
            return end_with_stub(); // When that is reached, the register shows which function it is.
        }
    }
    const Value callee = std::exchange(state_.callee(), {});
    if (callee.kind != Kind::Closure || !is_small_enough(*callee.function)) return leave();
    const Function& function = *callee.function;
    const bool has_result = instruction.count != function.parameter_count;
    if (has_result && instruction.count != function.parameter_count + 1) return leave();
    if (!has_result) frame.next = instruction.past_store();

    const std::size_t base = state_.stack.size();
    state_.stack.push_back(callee.scope());
    for (const Operand& operand : instruction.arguments().first(function.parameter_count)) {
        const std::optional<Cell> cell = find(operand);
        if (!cell) return leave();
        const Value argument = read(*cell);
        state_.stack.push_back(argument);
    }
    state_.line_value() = constant_value(0);

    if (const Summary* summary = usable_summary(function, base)) return call_by_summary(*summary, base);
    if (instruction.opcode == Opcode::TailCall && !has_result) return replace_frame(function, base);
    if (!should_inline(function, base)) return call_out_of_line(function, base);
    push_inlined_frame(function, base);
    return true;
}

// It adds one test to a chain, which grows by one for each function that is called here.
bool Specializer::identify_callee() {
    const Word* const closure = state_.callee().location;
    if (!is_closure(*closure)) return leave();
    const Function& function = *as_closure(*closure).function;
    --state_.frames.back().next;

    Word* const scope = fresh_register();
    Operation& unpack = emit(Operation::Kind::Unpack, scope, closure);
    unpack.function = &function;
    continue_at(&unpack.branch);
    end_with_stub();
    continue_at(&unpack.next);
    state_.refine(closure, {Kind::Closure, 0, function.record_slot == no_slot ? nullptr : scope, &function});
    return true;
}

// What the caller has no more use for is forgotten first: it would stay in every state of the callee.
void Specializer::push_inlined_frame(const Function& function, std::size_t base) {
    forget_dead_values();
    state_.push_frame(function, function, base);
    state_.line_value() = constant_value(0);
}

bool Specializer::replace_frame(const Function& function, std::size_t base) {
    const InlinedFrame replaced = state_.frames.back();
    const bool repeats = &function == replaced.function || &function == replaced.first_function;
    const bool is_copied = repeats || hands_on_closure(base) || may_copy(function);
    state_.frames.pop_back();
    state_.stack.erase(state_.stack.begin() + static_cast<std::ptrdiff_t>(replaced.base),
                       state_.stack.begin() + static_cast<std::ptrdiff_t>(base));
    // A tail call is a call from the frame below, once this one is gone.
    if (!is_copied && !state_.frames.empty()) return call_out_of_line(function, replaced.base);

    // Every cycle of tail calls has one that goes back in the text. A frame's first such call is mostly to a library.
    const bool calls_back = function.number <= replaced.function->number && facts_of(function).has_tail_call;
    const bool is_header = !is_copied || (calls_back && (repeats || replaced.has_called_back));
    if (is_header) emit_fallible(Operation::Kind::Poll, nullptr, nullptr);
    state_.push_frame(function, is_copied ? *replaced.first_function : function, replaced.base);
    state_.frames.back().has_called_back = replaced.has_called_back || calls_back;
    forget_dead_values();
    state_.collect_scopes();
    return !is_header || join(Join::LoopHeader);
}

// Recursion is cut where no closure is handed on, as that would have to be made, and then be told apart again.
bool Specializer::should_inline(const Function& function, std::size_t base) {
    constexpr std::size_t most_values_on_stack = 256;
    constexpr std::ptrdiff_t most_nested_copies = 4;
    if (state_.frames.size() == most_inlined_frames || state_.stack.size() > most_values_on_stack) return false;
    const auto running = std::ranges::count_if(state_.frames, [&](const InlinedFrame& frame) {
        return frame.function == &function || frame.first_function == &function;
    });
    return hands_on_closure(base) ? running < most_nested_copies : running == 0 && may_copy(function);
}

bool Specializer::hands_on_closure(std::size_t base) const {
    return std::ranges::any_of(std::span(state_.stack).subspan(base), [](const Value& value) {
        return value.kind == Kind::Closure || value.virtual_scope != 0;
    });
}

// Without a bound on each function's copies, the code could grow exponentially with the depth of the calls.
bool Specializer::may_copy(const Function& function) {
    constexpr std::size_t most_instructions = 256, most_bytes = std::size_t{2} << 20;
    if (std::ranges::none_of(function.code, &Instruction::is_call)) return true;
    return code_bytes_ < most_bytes && facts_of(function).copies++ <= most_instructions / function.code.size();
}

bool Specializer::call_out_of_line(const Function& function, std::size_t base) {
    for (std::size_t index = base; index < state_.stack.size(); ++index) escape(state_.stack[index].scope());
    AbstractState callee;
    callee.stack.insert(callee.stack.end(), state_.stack.begin() + static_cast<std::ptrdiff_t>(base),
                        state_.stack.end());
    callee.push_frame(function, function, AbstractState::first_frame_base);
    callee.line_value() = constant_value(0);

    state_.stack.resize(base);
    forget_dead_values();
    state_.collect_scopes();
    std::uint32_t saved = 0;
    for (std::size_t index = 0; index < state_.size(); ++index) {
        if (state_[index].kind == Kind::Global) copy_out_of_global(state_[index].location); // The callee may change it.
        if (state_[index].is_in_register())
            saved = std::max(saved, static_cast<std::uint32_t>(state_[index].location - registers()) + 1);
    }
    Operation& call = emit_fallible(Operation::Kind::Call, nullptr, nullptr);
    continue_at(&call.branch);
    Operation& resume = emit(Operation::Kind::Resume, &registers_[saved]);
    used_register_count_ = std::max<std::size_t>(used_register_count_, saved + 1);
    resume.state = &keep(state_);
    call.number = resume.number = saved;
    call.depth = resume.depth = static_cast<std::uint8_t>(state_.frames.size());
    state_.line_value() = {Kind::Unknown, 0, resume.result};
    state_.is_join = true;
    end_with_stub();

    continue_at(&call.next);
    state_ = std::move(callee);
    forget_dead_values();
    return join(Join::FunctionEntry);
}

} // namespace esokit::shtriped
