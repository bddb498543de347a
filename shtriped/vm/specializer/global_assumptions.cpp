#include "shtriped/vm/specializer/global_assumptions.hpp"

namespace esokit::shtriped {

GlobalAssumptions::Level GlobalAssumptions::assume(std::uint32_t slot) {
    if (const auto known = levels_.find(slot); known != levels_.end()) return known->second;
    predict_writes();
    const Word word = globals_[slot];
    // A scope may be collected and its address used again, so a closure that has one is no constant.
    const bool may_be_constant = Integer::is_small(word) || (is_closure(word) && as_closure(word).scope == nullptr);
    Level level = Level::Anything;
    if (word == undeclared || (may_be_constant && strongest_[slot] == Level::Constant)) {
        level = Level::Constant;
        assumptions_.push_back({slot, ~Word{0}, word});
    } else if (Integer::is_small(word) && strongest_[slot] != Level::Anything) {
        level = Level::SmallInteger;
        assumptions_.push_back({slot, 1, 0});
    }
    levels_.emplace(slot, level);
    return level;
}

bool GlobalAssumptions::allow_writing(std::uint32_t slot) {
    predict_writes();
    weaken(slot, Level::SmallInteger);
    return assume(slot) != Level::Constant;
}

bool GlobalAssumptions::still_hold() {
    bool all_hold = true;
    for (const Assumption& assumption : assumptions_) {
        if ((globals_[assumption.slot] & assumption.mask) == assumption.word) [[likely]]
            continue;
        all_hold = false;
        if (assumption.word != undeclared)
            weaken(assumption.slot, assumption.mask == 1 ? Level::Anything : Level::SmallInteger);
    }
    return all_hold;
}

void GlobalAssumptions::clear() {
    levels_.clear();
    assumptions_.clear();
}

// Finding these out one by one would discard the code each time.
void GlobalAssumptions::predict_writes() {
    strongest_.resize(globals_.size());
    const auto expect_write = [&](const Operand& operand) {
        if (operand.address.place == Place::Global) weaken(operand.address.slot, Level::SmallInteger);
    };
    for (; functions_read_ < program_.functions.size(); ++functions_read_) {
        const Function& function = program_.functions[functions_read_];
        if (function.is_top_level) continue;
        for (const Instruction& instruction : std::span(function.entry, function.entry ? function.code.size() : 0)) {
            const Address subject = instruction.subject.address;
            if (instruction.opcode == Opcode::Increment || instruction.opcode == Opcode::Decrement)
                expect_write(instruction.subject);
            if (!instruction.is_call() || subject.place != Place::Global) continue;
            const Word callee = globals_[subject.slot];
            if (is_closure(callee) && as_closure(callee).function->parameter_count + 1 == instruction.count)
                expect_write(instruction.arguments().back());
        }
    }
}

} // namespace esokit::shtriped
