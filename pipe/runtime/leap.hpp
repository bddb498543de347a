#pragma once

#include "common/memory/memory.hpp"
#include "pipe/runtime/value_stack.hpp"

#include <cstdint>
#include <optional>

// Doing many rounds of a simple loop at once. loop_analysis.hpp finds what one round does; this applies it.
namespace esokit::pipe {

constexpr std::size_t longest_summarised_loop = 32; // Instructions.

// A value in terms of the state at the start of a round, plus `offset`.
struct Term {
    enum class Base : std::uint8_t { Constant, Pipe, Length, Item, Unknown };

    Base base = Base::Constant;
    std::uint32_t stack = 0;
    std::uint32_t depth = 0; // Of an item: 0 is the top.
    std::int64_t offset = 0;

    bool has_base_of(const Term& other) const {
        return base == other.base && stack == other.stack && depth == other.depth;
    }
};

// The values that a term takes, round after round.
struct Series {
    Term first;
    std::int64_t slope = 0;
    // If set, the values are the items that a shrinking stack uncovers, and `slope` moves the position in it.
    bool walks = false;
};

struct StackEffect {
    std::uint32_t stack = 0;
    std::int64_t needed = 0; // With fewer items a round would meet the bottom, and differ from the others.
    std::int64_t peak = 0;   // How far above its first length a round takes the stack.
    std::int64_t taken = 0;  // A round replaces this many items by `pushed`.
    Vector<Series> pushed;

    std::int64_t growth() const { return static_cast<std::int64_t>(pushed.size()) - taken; }
};

struct LoopSummary {
    Vector<StackEffect> effects;          // The growing stacks come first, as they may copy from shrinking ones.
    std::optional<Series> pipe;           // Unset when a round starts by overwriting the pipe.
    Vector<std::pair<Term, Term>> guards; // The series hold only if these are equal now.
    Series left, right;                   // What the loop's test compares.
    bool repeats_if_equal = true;
    std::int64_t steepest_slope = 1; // The most that a round adds to a value.

    // A loop that gains nothing from leaps is tried less and less often.
    std::uint32_t rounds_to_wait = 0;
    std::uint32_t next_wait = 0;
};

// At the head of the loop: does the rounds that are sure to be followed by another and to need no more memory, and
// gives the new pipe. So the last round, and any that can fail, is left to the ordinary instructions.
Value leap(LoopSummary& loop, ValueStack* stacks, Value pipe);

} // namespace esokit::pipe
