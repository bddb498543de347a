#pragma once

#include "common/memory/stack.hpp"
#include "sahutorepol/runtime/code.hpp"

namespace esokit::sahutorepol {

struct Frame {
    // With the calls that are inlined where it stands.
    std::size_t full_depth() const { return depth + pc->inlined_depth; }

    const Function* function;
    const Instruction* pc; // In a frame that waits, the instruction that gets the result.
    Word* registers;       // A top level's are its module's slots; all others lie on the stack of words.
    Word* top;             // The first word of that stack that this frame and those below it leave free.
    std::size_t depth;     // The visible calls up to this one, not counting the first.
};

// Frames and their registers, on the heap. A push may move both.
class CallStack {
public:
    std::span<const Frame> frames() const { return frames_.items(); }
    bool empty() const { return frames_.empty(); }
    Frame* innermost() const { return &frames_.back(); }

    // `top` is the innermost frame's. The caller has checked the depth, and writes the arguments.
    [[gnu::always_inline]] Frame* push(const Function& function, Word* top, std::size_t depth) {
        const std::size_t size = function.own_registers.size();
        if (frames_.is_full() || !words_.has_room_above(top, size)) [[unlikely]]
            top = grow(size);
        // Volatile, or this short loop becomes a call to memset.
        if (!function.is_optimized())
            for (volatile Word* word = top; word < top + size; ++word) *word = undeclared;
        frames_.push({&function, function.code.data(), top, top + size, depth});
        return innermost();
    }
    // Of a top level or a stub. It checks the depth.
    Frame* push_plain(const Function& function, const Meter& meter);
    // Gives the frame that is then innermost.
    Frame* pop() {
        frames_.drop(1);
        return innermost();
    }
    void swap(CallStack& other) noexcept;
    void clear() { CallStack().swap(*this); }

    // Marks what the frames hold, except top levels' registers, which are their modules' slots: mark those afterwards.
    // No frame's current instruction has written its result.
    void mark(Heap& heap) const;

private:
    // Gives the new place of the first free word.
    Word* grow(std::size_t words_needed);

    Stack<Frame> frames_;
    Stack<Word> words_; // Its own top is right only while it grows.
};

} // namespace esokit::sahutorepol
