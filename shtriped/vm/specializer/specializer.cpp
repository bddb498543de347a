#include "shtriped/vm/specializer/specializer.hpp"

#include "shtriped/vm/skipping/explorer.hpp"

namespace esokit::shtriped {
namespace {

constexpr std::size_t most_code_bytes = std::size_t{16} << 20;
// A larger state gives up its virtual scopes. Only a summary's arithmetic can then run out of registers.
constexpr std::size_t most_values_in_state = 512;

bool reads_line_value(const Instruction& instruction) {
    switch (instruction.opcode) {
    case Opcode::Store:
    case Opcode::Return:
    case Opcode::Decrement: return true;
    default: return instruction.is_call() && builtin_named(instruction.subject.name) == Builtin::Decrement;
    }
}

} // namespace

Operation* Specializer::entry_of(const Function& function) {
    is_stale_ |= !assumptions_.still_hold();
    if (is_stale_ || !is_small_enough(function)) return nullptr;
    FunctionFacts& facts = facts_of(function);
    if (facts.entry != nullptr) return facts.entry;

    registers_.resize(register_count);
    used_register_count_ = std::max<std::size_t>(used_register_count_, function.parameter_count + 1);
    state_ = {};
    state_.stack.push_back({Kind::Scope, 0, function.record_slot == no_slot ? nullptr : registers()});
    for (std::size_t index = 1; index <= function.parameter_count; ++index)
        state_.stack.push_back({Kind::Unknown, 0, &registers_[index]});
    state_.push_frame(function, function, AbstractState::first_frame_base);
    state_.line_value() = constant_value(0);
    continue_at(&facts.entry);
    end_with_stub();
    return facts.entry;
}

bool Specializer::compile_path(const AbstractState& start, Operation** link, bool is_wide) {
    assert(!is_stale_);
    try {
        state_ = start;
        continue_at(link);
        is_wide_step_ = is_wide;
        while (step() && !is_stale_) {
            // The next step must not add its checks to this one's operations, which have nowhere to widen to.
            if (std::exchange(is_wide_step_, false)) continue_at(tail_);
            is_stale_ = code_bytes_ > most_code_bytes || !meter_.has_room(3 * code_bytes_);
        }
    } catch (const Error& error) {
        is_stale_ = true;
        rethrow_unless_out_of_memory(error, meter_);
    }
    return !is_stale_;
}

bool Specializer::widen(Operation& narrow) {
    assert(narrow.branch == nullptr);
    return compile_path(*narrow.state, &narrow.branch, true);
}

bool Specializer::compile(Operation& stub) {
    assert(stub.kind == Operation::Kind::Stub);
    if (!compile_path(*stub.state, stub.link, false)) return false;
    // Other paths may have been pointed at the stub since it was made.
    stub.kind = Operation::Kind::Jump;
    stub.next = *stub.link;
    assert(stub.next != &stub);
    return true;
}

std::int64_t Specializer::discard() {
    assumptions_.clear();
    operations_.clear();
    states_.clear();
    constants_.clear();
    facts_.clear();
    versions_.clear();
    code_bytes_ = 0;
    is_stale_ = false;
    return std::exchange(step_count_, 0);
}

bool Specializer::step() {
    meter_.poll();
    ++step_count_;
    forget_dead_values();
    const Instruction& instruction = *state_.frames.back().next;
    const bool is_join = state_.is_join && instruction.opcode != Opcode::Store;
    if (is_join) {
        state_.is_join = false;
        state_.collect_scopes();
    }
    step_start_ = state_;
    kept_step_start_ = nullptr;
    first_of_step_ = operations_.size();
    free_all_registers();
    for (std::size_t index = 0; index < state_.size(); ++index)
        if (state_[index].is_in_register())
            is_taken_.set(static_cast<std::size_t>(state_[index].location - registers()));

    if (is_join) return join(Join::AfterCall);
    if (state_.size() > most_values_in_state && state_.callee().kind == Kind::Undeclared) {
        generalise();
        return true;
    }
    ++state_.frames.back().next;
    return run_or_leave(instruction);
}

// Nothing else points to the operations of an unfinished step, so a side exit can take their place.
bool Specializer::run_or_leave(const Instruction& instruction) {
    Operation** const link = tail_;
    try {
        return run(instruction);
    } catch (const TooComplex&) {
        ++abandoned_steps_;
        continue_at(link);
        return leave();
    }
}

// That frees their registers, and lets paths meet that differ only in them.
void Specializer::forget_dead_values() {
    const InlinedFrame& frame = state_.frames.back();
    if (!reads_line_value(*frame.next)) state_.line_value() = {};
    const Vector<std::uint32_t>& live_until = facts_of(*frame.function).live_until;
    const auto position = static_cast<std::uint32_t>(frame.next - frame.function->entry);
    const Value zero = constant_value(0);
    for (std::size_t slot = 0; slot < live_until.size(); ++slot)
        if (live_until[slot] <= position && state_.slot(slot).kind != Kind::Undeclared) state_.slot(slot) = zero;
}

Specializer::FunctionFacts& Specializer::facts_of(const Function& function) {
    if (const auto known = facts_.find(&function); known != facts_.end()) return known->second;
    FunctionFacts facts{Vector<std::uint32_t>(function.slot_count)};
    std::uint32_t end = 0;
    const auto use = [&](const Operand& operand) {
        if (operand.address.place == Place::Local) facts.live_until[operand.address.slot] = end;
    };
    for (const Instruction& instruction : function.code) {
        ++end;
        if (instruction.opcode == Opcode::OpenScope)
            std::fill_n(facts.live_until.begin(), function.parameter_count, end);
        use(instruction.subject);
        std::ranges::for_each(instruction.arguments(), use);
        facts.has_tail_call |= instruction.opcode == Opcode::TailCall;
    }
    return facts_.emplace(&function, std::move(facts)).first->second;
}

Operation& Specializer::emit(Operation::Kind kind, Word* result, const Word* left, const Word* right) {
    Operation& operation = operations_.emplace_back();
    operation.kind = kind;
    operation.result = result;
    operation.left = left;
    operation.right = right;
    code_bytes_ += sizeof(Operation);
    *tail_ = last_ = &operation;
    tail_ = &operation.next;
    return operation;
}

Operation& Specializer::emit_fallible(Operation::Kind kind, Word* result, const Word* left, const Word* right) {
    if (kept_step_start_ == nullptr) kept_step_start_ = &keep(step_start_);
    Operation& operation = emit(kind, result, left, right);
    operation.state = kept_step_start_;
    return operation;
}

const AbstractState& Specializer::keep(const AbstractState& state) {
    AbstractState& kept = states_.emplace_back(state);
    kept.collect_scopes();
    code_bytes_ += sizeof(AbstractState) + kept.size() * sizeof(Value) + kept.frames.size() * sizeof(InlinedFrame);
    return kept;
}

void Specializer::continue_at(Operation** link) {
    tail_ = link;
    last_ = nullptr;
}

bool Specializer::end_with_stub() {
    const AbstractState& state = keep(state_);
    Operation** const link = tail_;
    Operation& stub = emit(Operation::Kind::Stub);
    stub.state = &state;
    stub.link = link;
    return false;
}

bool Specializer::leave() {
    emit_fallible(Operation::Kind::Leave, nullptr, nullptr);
    return false;
}

Word* Specializer::fresh_register() {
    // A call's result comes just above the registers that it saves, and must not be in the scratch space for moves.
    constexpr std::size_t usable = register_count - 2;
    while (lowest_free_ < usable && is_taken_[lowest_free_]) ++lowest_free_;
    if (lowest_free_ == usable) throw TooComplex();
    used_register_count_ = std::max(used_register_count_, lowest_free_ + 1);
    return &registers_[lowest_free_++];
}

void Specializer::free_all_registers() {
    is_taken_.reset();
    lowest_free_ = 0;
}

Word* Specializer::constant(Word word) {
    return &constants_.try_emplace(word, word).first->second;
}

AbstractValue Specializer::constant_value(Word word) {
    assert(!Integer::is_big(word) && word != undeclared);
    if (is_closure(word)) return Value().closure_of(*as_closure(word).function);
    return {Kind::Constant, 0, constant(word)};
}

} // namespace esokit::shtriped
