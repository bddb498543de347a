#include "sahutorepol/vm/call_stack.hpp"

namespace esokit::sahutorepol {
namespace {

constexpr std::size_t first_capacity = 64;

using SavedRegisters = std::vector<std::pair<std::uint32_t, Word>>;

// Clears the temporaries that the current statement has not written. One that was left holding the head of a list
// would keep the whole list alive, however far the program has moved along it.
void clear_stale_temporaries(const Frame& frame, SavedRegisters& in_use) {
    in_use.clear();
    for (const Instruction* instruction = frame.pc;; --instruction) {
        if (operands_of(instruction->op).starts_with('='))
            in_use.emplace_back(instruction->a, frame.registers[instruction->a]);
        if (instruction->starts_statement) break;
    }
    for (const std::uint32_t index : frame.function->temporaries) frame.registers[index] = undeclared;
    for (const auto& [index, word] : in_use) frame.registers[index] = word;
}

} // namespace

void CallStack::push_top_level(const Function& function) {
    const std::size_t depth = empty() ? 0 : innermost()->depth + 1;
    meter_.check_depth(depth);
    grow(1);
    Word* top = empty() ? words_ : innermost()->top;
    *end_++ = {&function, function.code.data(), function.module->slots.data(), top, nullptr, depth};
}

void CallStack::clear() {
    if (frames_ != nullptr) deallocate(frames_, (frames_limit_ - frames_) * sizeof(Frame));
    if (words_ != nullptr) deallocate(words_, (words_limit_ - words_) * sizeof(Word));
    frames_ = end_ = frames_limit_ = nullptr;
    words_ = words_limit_ = nullptr;
}

void CallStack::mark(Heap& heap) const {
    SavedRegisters scratch;
    for (const Frame& frame : frames()) {
        clear_stale_temporaries(frame, scratch);
        if (frame.function->is_top_level()) continue;
        heap.mark(frame.closure);
        frame.function->own_registers.mark(heap, {frame.registers, frame.top});
    }
}

void CallStack::grow(std::size_t words_needed) {
    if (end_ == frames_limit_) grow_frames();
    if (static_cast<std::size_t>(words_limit_ - (empty() ? words_ : innermost()->top)) < words_needed)
        grow_words(words_needed);
}

void CallStack::grow_frames() {
    const std::size_t count = end_ - frames_;
    const std::size_t capacity = std::max(count * 2, first_capacity);
    frames_ = static_cast<Frame*>(reallocate(frames_, count * sizeof(Frame), capacity * sizeof(Frame)));
    end_ = frames_ + count;
    frames_limit_ = frames_ + capacity;
}

void CallStack::grow_words(std::size_t words_needed) {
    const std::size_t old_capacity = words_limit_ - words_;
    const std::size_t capacity = std::max(old_capacity * 2, first_capacity) + words_needed;
    words_ = static_cast<Word*>(reallocate(words_, old_capacity * sizeof(Word), capacity * sizeof(Word)));
    words_limit_ = words_ + capacity;
    Word* top = words_;
    for (Frame& frame : std::span(frames_, end_)) {
        if (!frame.function->is_top_level()) frame.registers = top;
        frame.top = top += frame.function->own_registers.size();
    }
}

} // namespace esokit::sahutorepol
