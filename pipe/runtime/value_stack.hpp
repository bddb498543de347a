#pragma once

#include "common/memory/stack.hpp"

#include <cstdint>

namespace esokit::pipe {

// Values grow only by counting, so no run lasts long enough to overflow one.
using Value = std::uint64_t;

// A scope's stack, with the language's rules for an empty one.
class ValueStack : public Stack<Value, 8> {
public:
    bool has_on_top(Value value) const { return !empty() && back() == value; }
    Value pop_or_zero() { return empty() ? 0 : pop(); }

    [[gnu::noinline]] void grow() { make_room(1); }
    void clear() {
        set_top(at_mark(0));
        if (capacity() > largest_kept) [[unlikely]]
            release();
    }

private:
    // A scope that is entered again and again keeps its memory, unless that is much.
    static constexpr std::size_t largest_kept = 4096;

    [[gnu::noinline]] void release() { ValueStack().swap(*this); }
};

} // namespace esokit::pipe
