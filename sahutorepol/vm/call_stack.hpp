#pragma once

#include "sahutorepol/runtime/code.hpp"

#include <algorithm>

namespace esokit::sahutorepol {

struct Frame {
    const Function* function;
    const Instruction* pc; // In a frame that waits, the instruction that gets the result.
    Word* registers;       // A top level's are its module's slots; all others lie on the stack of words.
    Word* top;             // The first word of that stack that this frame and those below it leave free.
    Closure* closure;
    std::size_t depth; // The visible frames up to this one, not counting the first.
};

// Frames and their registers, on the heap. A push may move both.
class CallStack {
public:
    explicit CallStack(Meter& meter) : meter_(meter) {}
    ~CallStack() { clear(); }
    CallStack(const CallStack&) = delete;
    CallStack& operator=(const CallStack&) = delete;

    std::span<const Frame> frames() const { return {frames_, end_}; }
    bool empty() const { return frames_ == end_; }
    Frame* innermost() const { return end_ - 1; }

    // The caller writes the first `arguments` registers.
    [[gnu::always_inline]] Frame* push(const Function& function, Closure* closure, std::size_t arguments) {
        const std::size_t depth = innermost()->depth + (function.is_visible ? 1 : 0);
        const std::size_t size = function.own_registers.size();
        meter_.check_depth(depth);
        if (end_ == frames_limit_ || size > static_cast<std::size_t>(words_limit_ - innermost()->top)) [[unlikely]]
            grow(size);
        Word* registers = innermost()->top;
        // Volatile, or this short loop becomes a call to memset.
        for (volatile Word* word = registers + arguments; word < registers + size; ++word) *word = undeclared;
        *end_ = {&function, function.code.data(), registers, registers + size, closure, depth};
        return end_++;
    }
    void push_top_level(const Function& function);
    // Gives the frame that is then innermost.
    Frame* pop() { return --end_ - 1; }
    void clear();

    // Marks what the frames hold, except top levels' registers, which are their modules' slots: mark those afterwards.
    void mark(Heap& heap) const;

private:
    void grow(std::size_t words_needed);
    void grow_frames();
    void grow_words(std::size_t words_needed);

    Meter& meter_;
    Frame* frames_ = nullptr;
    Frame* end_ = nullptr;
    Frame* frames_limit_ = nullptr;
    Word* words_ = nullptr;
    Word* words_limit_ = nullptr;
};

} // namespace esokit::sahutorepol
