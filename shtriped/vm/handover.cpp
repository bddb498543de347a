// From the interpreter to specialized code, and back.

#include "shtriped/vm/evaluator.hpp"

namespace esokit::shtriped {

// The innermost frame has just been entered. Gives the line's value, and leaves each frame's `next` where it goes on.
Word Evaluator::run_specialized() {
    const Function& function = *top_->function;
    top_->next = function.entry + 1;
    Word value = 0;
    const std::int64_t iterations = turns_.grant(calls_, skipper_.take_savings(calls_));
    Operation* const entry = iterations > 0 && can_run_specialized() ? specializer_.entry_of(function) : nullptr;
    if (entry == nullptr) {
        top_->next = function.entry;
    } else {
        specializer_.registers()[0] = word_of(top_->scope);
        std::copy_n(top_->slots, function.parameter_count, specializer_.registers() + 1);
        try {
            value = runner_.run(entry, iterations, depth_room() - Specializer::depth_margin);
        } catch (...) {
            specialized_iterations_ += static_cast<std::uint64_t>(runner_.iterations_done());
            rebuild_frames();
            throw;
        }
        if (value != undeclared) {
            top_->next = &function.code.back();
            copy_into(kept_, value);
            runner_.release_all();
        } else {
            value = rebuild_frames();
            if (heap_.is_due()) collect_garbage(value);
            --top_->next;
        }
    }

    const std::int64_t done = entry != nullptr ? runner_.iterations_done() : 0;
    specialized_iterations_ += static_cast<std::uint64_t>(done);
    skipper_.add_time(done / 2);
    // Compiling a step takes about as long as interpreting this many calls, times the share that it may have.
    if (specializer_.is_stale())
        turns_.cut_short(calls_, specializer_.discard() * tuning_.interpreted_turn / 32);
    else if (iterations > 0)
        turns_.record_run(calls_, done);
    return value;
}

bool Evaluator::can_run_specialized() const {
    constexpr std::size_t least_memory = std::size_t{256} << 10;
    return host().meter().has_room(least_memory) && depth_room() >= Specializer::depth_margin;
}

// Replaces the innermost frame, where the code was entered, by the frames that the interpreter would have by now. The
// last one's instruction counts as running. Gives the line's value.
Word Evaluator::rebuild_frames() {
    Vector<Integer> big_arguments; // Registers may still borrow them.
    for (Word& argument : std::span(top_->slots, top_->function->parameter_count))
        if (Integer::is_big(argument)) big_arguments.push_back(Integer::adopt(std::exchange(argument, 0)));
    Vector<Scope*> scopes; // By number.
    bool is_first = true;
    for (const Runner::Activation& activation : runner_.activations()) {
        const AbstractState& state = *activation.state;
        const auto word_at = [&](const AbstractValue& known) {
            return known.is_in_register() ? activation.registers[known.location - specializer_.registers()]
                                          : *known.location;
        };
        const auto scope_of = [&](const AbstractValue& known) {
            return known.location != nullptr ? as_scope(word_at(known)) : scopes[known.virtual_scope];
        };
        const auto value_of = [&](const AbstractValue& known) {
            if (known.is_word()) {
                Integer::retain(word_at(known));
                return word_at(known);
            }
            return known.function != nullptr ? make_closure(*known.function, scope_of(known)) : undeclared;
        };

        scopes.assign(1, nullptr);
        for (const VirtualScope& scope : state.scopes) scopes.push_back(Scope::make(heap_, *scope.owner, nullptr));
        for (std::size_t index = 0; index < state.scopes.size(); ++index) {
            const auto cells = std::span(state.cells).subspan(state.scopes[index].base);
            Scope& scope = *scopes[index + 1];
            scope.parent = scope_of(cells[0]);
            const std::span<Word> variables = scope.cells();
            std::ranges::transform(cells.subspan(1, variables.size()), variables.begin(), value_of);
        }
        for (const InlinedFrame& inlined : state.frames) {
            const Function& function = *inlined.function;
            const std::size_t start =
                static_cast<std::size_t>(top_->slots - stack_.at_mark(0)) + (is_first ? 0 : top_->function->slot_count);
            make_room(start + function.stack_need);
            if (!std::exchange(is_first, false)) (++top_)->profile = {calls_};
            top_->next = inlined.next;
            top_->function = &function;
            top_->slots = &stack_[start];
            top_->scope = scope_of(state.stack[inlined.base]);
            std::ranges::transform(std::span(state.stack).subspan(inlined.base + 1, function.slot_count), top_->slots,
                                   value_of);
            // A frame must stay fit to inspect if the next allocation fails.
            if (&inlined == &state.frames.back() && activation.registers == specializer_.registers()) ++top_->next;
        }
        const AbstractValue& line_value = state.stack.front();
        move_into(kept_, line_value.kind == AbstractValue::Kind::Undeclared ? 0 : value_of(line_value));
    }
    runner_.release_all();
    return kept_;
}

} // namespace esokit::shtriped
