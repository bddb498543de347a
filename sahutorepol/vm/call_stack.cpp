#include "sahutorepol/vm/call_stack.hpp"

namespace esokit::sahutorepol {
namespace {

using SavedRegisters = std::vector<std::pair<std::uint32_t, Word>>;

// Clears the temporaries that the current statement has not written. One that was left holding the head of a list
// would keep the whole list alive, however far the program has moved along it.
void clear_stale_temporaries(const Frame& frame, SavedRegisters& in_use) {
    in_use.clear();
    for (const Instruction* instruction = frame.pc;; --instruction) {
        if (writes_register(instruction->op)) in_use.emplace_back(instruction->a, frame.registers[instruction->a]);
        if (instruction->starts_statement) break;
    }
    for (const std::uint32_t index : frame.function->temporaries) frame.registers[index] = undeclared;
    for (const auto& [index, word] : in_use) frame.registers[index] = word;
}

// An optimized frame is not cleared when it is pushed, so a register that is not live may hold anything.
void clear_dead_registers(const Frame& frame) {
    const Function& function = *frame.function;
    std::size_t bit = function.position_of(frame.pc) * function.temporaries.size();
    for (const std::uint32_t index : function.temporaries)
        if (!function.is_live[bit++]) frame.registers[index] = undeclared;
}

} // namespace

Frame* CallStack::push_plain(const Function& function, const Meter& meter) {
    const std::size_t depth = empty() ? 0 : innermost()->full_depth() + (function.is_visible ? 1 : 0);
    meter.check_depth(depth);
    Frame* frame = push(function, empty() ? grow(1) : innermost()->top, depth);
    if (function.is_top_level()) frame->registers = function.module->slots.data();
    return frame;
}

void CallStack::swap(CallStack& other) noexcept {
    frames_.swap(other.frames_);
    words_.swap(other.words_);
}

void CallStack::mark(Heap& heap) const {
    SavedRegisters scratch;
    for (const Frame& frame : frames()) {
        if (frame.function->is_optimized())
            clear_dead_registers(frame);
        else
            clear_stale_temporaries(frame, scratch);
        if (!frame.function->is_top_level()) frame.function->own_registers.mark(heap, {frame.registers, frame.top});
    }
}

Word* CallStack::grow(std::size_t words_needed) {
    frames_.make_room(1);
    if (!empty()) words_.set_top(innermost()->top);
    if (words_.has_room(words_needed)) return words_.top();

    words_.make_room(words_needed);
    Word* top = words_.at_mark(0);
    for (Frame& frame : frames_.items()) {
        if (!frame.function->is_top_level()) frame.registers = top;
        frame.top = top += frame.function->own_registers.size();
    }
    assert(top == words_.top());
    return top;
}

} // namespace esokit::sahutorepol
