#include "pipe/compiler/loop_analysis.hpp"

#include <algorithm>

namespace esokit::pipe {
namespace {

using Base = Term::Base;

Term plus(Term term, std::int64_t amount) {
    term.offset += amount;
    return term;
}

bool is_straight(std::span<const Instruction> body) {
    return std::ranges::all_of(body, [&](const Instruction& instruction) {
        const bool is_plain = instruction.use() <= Use::Push;
        return instruction.load() != Load::Read && (is_plain || &instruction == &body.back());
    });
}

// Runs one round on terms instead of values, then works out how each term moves from round to round.
class LoopAnalysis {
public:
    std::optional<LoopSummary> summarise(std::span<const Instruction> body) && {
        for (const Instruction& instruction : body) {
            pipe_ = plus(load(instruction), instruction.amount);
            use(instruction);
        }
        if (!find_slopes()) return std::nullopt;
        std::ranges::sort(loop_.effects, std::greater(), &StackEffect::growth);
        return std::move(loop_);
    }

private:
    Term load(const Instruction& instruction) {
        switch (instruction.load()) {
        case Load::Keep: return pipe_;
        case Load::Zero: return {};
        case Load::Pop: return pop(effect_on(instruction.from));
        case Load::Length: return {Base::Length, instruction.from, 0, effect_on(instruction.from).growth()};
        default: return {Base::Unknown};
        }
    }

    void use(const Instruction& instruction) {
        switch (instruction.use()) {
        case Use::Add: pipe_ = plus(pipe_, instruction.operand); break;
        case Use::Push: push(effect_on(instruction.to)); break;
        case Use::JumpIfZero:
        case Use::JumpIfNotZero:
            loop_.left.first = pipe_;
            loop_.repeats_if_equal = instruction.use() == Use::JumpIfZero;
            break;
        case Use::JumpIfEqual:
        case Use::JumpIfUnequal:
            loop_.left.first = pipe_;
            loop_.right.first = top(effect_on(instruction.to));
            loop_.repeats_if_equal = instruction.use() == Use::JumpIfEqual;
            pipe_ = {.offset = loop_.repeats_if_equal ? 1 : 0};
            break;
        default: break;
        }
    }

    void push(StackEffect& effect) const {
        effect.pushed.push_back({pipe_});
        effect.peak = std::max(effect.peak, effect.growth());
    }

    static Term top(StackEffect& effect) {
        if (!effect.pushed.empty()) return effect.pushed.back().first;
        effect.needed = effect.taken + 1;
        return {Base::Item, effect.stack, static_cast<std::uint32_t>(effect.taken)};
    }

    static Term pop(StackEffect& effect) {
        const Term term = top(effect);
        if (effect.pushed.empty())
            ++effect.taken;
        else
            effect.pushed.pop_back();
        return term;
    }

    StackEffect& effect_on(std::uint32_t stack) {
        const auto found = std::ranges::find(loop_.effects, stack, &StackEffect::stack);
        if (found != loop_.effects.end()) return *found;
        loop_.effects.emplace_back().stack = stack;
        return loop_.effects.back();
    }

    bool find_slopes() {
        for (StackEffect& effect : loop_.effects)
            for (Series& series : effect.pushed)
                if (!find_slope(series) || (series.walks && effect.growth() <= 0)) return false;
        return find_slope(loop_.left) && find_slope(loop_.right) && !loop_.left.walks && !loop_.right.walks;
    }

    bool find_slope(Series& series) {
        const Term& term = series.first;
        if (term.base == Base::Unknown) return false;
        if (term.base == Base::Pipe) {
            if (!follow(series, pipe_)) return false;
            loop_.pipe = series;
            return true;
        }
        if (term.base != Base::Item) {
            series.slope = slope_of(term);
            return true;
        }
        const StackEffect& effect = effect_on(term.stack);
        if (term.depth < effect.pushed.size())
            return follow(series, effect.pushed[effect.pushed.size() - 1 - term.depth].first);
        series.slope = effect.growth();
        series.walks = effect.growth() != 0;
        return effect.growth() <= 0;
    }

    // `next` is what a round leaves in the place that the series starts from.
    bool follow(Series& series, const Term& next) {
        if (next.has_base_of(series.first)) {
            series.slope = next.offset;
            loop_.steepest_slope = std::max(loop_.steepest_slope, next.offset);
            return true;
        }
        if (next.base != Base::Constant && next.base != Base::Length) return false;
        // The place trails `next` by one round, provided that it does so already.
        series.slope = slope_of(next);
        loop_.guards.emplace_back(plus(series.first, -series.first.offset), plus(next, -series.slope));
        return true;
    }

    // Of a constant or a length.
    std::int64_t slope_of(const Term& term) { return term.base == Base::Length ? effect_on(term.stack).growth() : 0; }

    LoopSummary loop_;
    Term pipe_{Base::Pipe};
};

} // namespace

std::optional<LoopSummary> summarise_loop(std::span<const Instruction> body) {
    if (body.size() > longest_summarised_loop || !is_straight(body)) return std::nullopt;
    return LoopAnalysis().summarise(body);
}

} // namespace esokit::pipe
