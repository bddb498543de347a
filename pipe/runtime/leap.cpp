#include "pipe/runtime/leap.hpp"

#include "common/host/meter.hpp"

#include <algorithm>
#include <array>

namespace esokit::pipe {
namespace {

// In rounds. It keeps the meter polled.
constexpr std::int64_t longest_leap = 1 << 16;
// What one leap may add to a value. It keeps counting from exhausting 64 bits, which would end an endless loop.
constexpr std::int64_t max_gain = 1 << 22;
constexpr std::int64_t shortest_leap = 6;
constexpr std::uint32_t longest_wait = 255;

class Leaper {
public:
    Leaper(const LoopSummary& loop, ValueStack* stacks, Value pipe) : loop_(loop), stacks_(stacks), pipe_(pipe) {}

    std::int64_t safe_rounds() const {
        std::int64_t rounds = std::min(longest_leap, max_gain / loop_.steepest_slope);
        for (const StackEffect& effect : loop_.effects) rounds = std::min(rounds, rounds_that_fit(effect));
        if (rounds == 0) return 0;
        for (const auto& [left, right] : loop_.guards)
            if (value_of(left) != value_of(right)) return 0;
        return std::min(rounds, rounds_that_repeat());
    }

    Value advance(std::int64_t rounds) {
        // Read everything first: the series are in terms of the stacks as they are now.
        std::array<Value, longest_summarised_loop> firsts{};
        Value* first = firsts.data();
        for (const StackEffect& effect : loop_.effects)
            for (const Series& series : effect.pushed) *first++ = value_of(series.first);

        first = firsts.data();
        for (const StackEffect& effect : loop_.effects) {
            apply(effect, first, rounds);
            first += effect.pushed.size();
        }
        return loop_.pipe ? pipe_ + static_cast<Value>(loop_.pipe->slope * rounds) : pipe_;
    }

private:
    std::int64_t rounds_that_fit(const StackEffect& effect) const {
        const ValueStack& stack = stacks_[effect.stack];
        const std::int64_t spare_items = static_cast<std::int64_t>(stack.size()) - effect.needed;
        const std::int64_t spare_room = static_cast<std::int64_t>(stack.capacity() - stack.size()) - effect.peak;
        if (spare_items < 0 || spare_room < 0) return 0;
        const std::int64_t growth = effect.growth();
        if (growth == 0) return longest_leap;
        return 1 + (growth > 0 ? spare_room / growth : spare_items / -growth);
    }

    std::int64_t rounds_that_repeat() const {
        const auto gap = static_cast<std::int64_t>(value_of(loop_.left.first) - value_of(loop_.right.first));
        const std::int64_t closing = loop_.right.slope - loop_.left.slope;
        if (loop_.repeats_if_equal) return gap == 0 && closing == 0 ? longest_leap : 0;
        if (gap == 0) return 0;
        const bool meets = closing != 0 && (gap > 0) == (closing > 0) && gap % closing == 0;
        return meets ? gap / closing : longest_leap;
    }

    // Each round overwrites the pushes of the one before, but for the lowest `growth` of them.
    void apply(const StackEffect& effect, const Value* firsts, std::int64_t rounds) {
        ValueStack& stack = stacks_[effect.stack];
        const std::int64_t growth = effect.growth();
        for (std::size_t index = 0; index < effect.pushed.size(); ++index) {
            const auto position = static_cast<std::int64_t>(index);
            Value* const place = stack.top() + (position - effect.taken);
            write(effect.pushed[index], firsts[index], place, growth, position < growth ? 0 : rounds - 1, rounds);
        }
        if (const Meter* meter = Meter::current(); meter != nullptr && growth > 0)
            meter->count_work(static_cast<std::size_t>(growth * rounds) * sizeof(Value));
        stack.set_top(stack.top() + growth * rounds);
        assert(stack.size() <= stack.capacity());
    }

    void write(const Series& series, Value first, Value* place, std::int64_t stride, std::int64_t round,
               std::int64_t end) const {
        const std::int64_t slope = series.slope;
        if (series.walks) {
            const Value* const item = address_of(series.first);
            const auto offset = static_cast<Value>(series.first.offset);
#pragma GCC unroll 4
            for (; round < end; ++round) place[round * stride] = item[round * slope] + offset;
        } else {
#pragma GCC unroll 4
            for (; round < end; ++round) place[round * stride] = first + static_cast<Value>(round * slope);
        }
    }

    const Value* address_of(const Term& item) const {
        return &stacks_[item.stack].back() - item.depth;
    }

    Value value_of(const Term& term) const {
        const auto offset = static_cast<Value>(term.offset);
        switch (term.base) {
        case Term::Base::Pipe: return pipe_ + offset;
        case Term::Base::Length: return stacks_[term.stack].size() + offset;
        case Term::Base::Item: return *address_of(term) + offset;
        default: return offset;
        }
    }

    const LoopSummary& loop_;
    ValueStack* stacks_;
    Value pipe_;
};

} // namespace

[[gnu::noinline]] Value leap(LoopSummary& loop, ValueStack* stacks, Value pipe) {
    Leaper leaper(loop, stacks, pipe);
    const std::int64_t rounds = leaper.safe_rounds();
    if (rounds < shortest_leap) {
        loop.rounds_to_wait = loop.next_wait;
        loop.next_wait = std::min(loop.next_wait * 2 + 1, longest_wait);
        return pipe;
    }
    loop.next_wait = 0;
    return leaper.advance(rounds);
}

} // namespace esokit::pipe
