// How the specializer turns a summary into operations: on machine words, or in a wide step on any integers.

#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {

// The arguments lie on the stack above `base`.
const Summary* Specializer::usable_summary(const Function& function, std::size_t base) {
    const auto is_word = std::mem_fn(&Value::is_word);
    if (std::exchange(state_.ignores_summary, false) || !function.may_have_summary ||
        !std::ranges::all_of(std::span(state_.stack).subspan(base + 1), is_word))
        return nullptr;
    const Summary* summary = summaries_.find(function, summaries_.first_threshold());
    if (summary == nullptr) return nullptr;

    const auto stays = [&](const Summary::Assumption& assumption) {
        return assumptions_.assume(assumption.slot) == GlobalAssumptions::Level::Constant;
    };
    const auto fits_words = [](const Summary::Node& node) {
        const auto is_small = [](const Polynomial::Term& term) { return (term.coefficient * 2).is_small(); };
        return node.polynomial.denominator().is_small() && std::ranges::all_of(node.polynomial.terms(), is_small);
    };
    const bool is_usable =
        std::ranges::all_of(summary->assumptions, stays) && std::ranges::all_of(summary->nodes, fits_words);
    return is_usable ? summary : nullptr;
}

bool Specializer::call_by_summary(const Summary& summary, std::size_t base) {
    SummaryOperands operands;
    for (std::size_t index = state_.stack.size() - 1; index > base; --index) {
        require_integer(state_.stack[index]);
        operands[Summary::parameter(index - base - 1)] = state_.stack[index];
    }
    state_.stack.resize(base);
    return run_summary(summary, summary.nodes.back(), operands);
}

bool Specializer::run_summary(const Summary& summary, const Summary::Node& node, SummaryOperands operands) {
    if (node.kind == Summary::Node::Kind::Unknown) {
        state_ = step_start_;
        state_.ignores_summary = true;
        return true;
    }
    if (node.kind == Summary::Node::Kind::Result) {
        state_.line_value() = evaluate(summary, node.polynomial, operands);
        state_.is_join = true;
        // Storing the result in this step lets its operation write straight to the variable.
        const Instruction*& next = state_.frames.back().next;
        return next->opcode != Opcode::Store || assign((next++)->subject);
    }

    // left - right >= 0 is tested as "not left < right", and left - right - 1 >= 0 as "right < left".
    const bool is_equality = node.kind == Summary::Node::Kind::IfZero;
    const bool is_strict = !is_equality && node.polynomial.constant_term() < 0;
    const Polynomial difference = is_strict ? node.polynomial.numerator() + 1 : node.polynomial;
    Value left = sum_of_terms(summary, difference, 1, operands);
    Value right = sum_of_terms(summary, difference, -1, operands);
    if (is_strict) std::swap(left, right);
    const bool is_inverted = !is_equality && !is_strict;
    const Summary::Node& taken = summary.nodes[is_inverted ? node.no : node.yes];
    const Summary::Node& other = summary.nodes[is_inverted ? node.yes : node.no];
    if (left.kind == Kind::Constant && right.kind == Kind::Constant) {
        const bool holds = is_equality ? *left.location == *right.location : *left.location < *right.location;
        return run_summary(summary, holds ? taken : other, operands);
    }

    Operation& test = emit_test(is_equality ? Operation::Kind::IfEqual : Operation::Kind::IfLess, left, right);
    AbstractState before = state_;
    continue_at(&test.branch);
    if (run_summary(summary, taken, operands)) end_with_stub();
    state_ = std::move(before);
    continue_at(&test.next);
    return run_summary(summary, other, operands) && end_with_stub();
}

Operation& Specializer::emit_test(Operation::Kind kind, Value left, Value right) {
    if (left.is_small_integer() && right.is_small_integer()) return emit(kind, nullptr, left.location, right.location);
    Word* const order = fresh_register();
    emit_fallible(Operation::Kind::Compare, order, left.location, right.location);
    return emit(kind, nullptr, order, constant(small_one));
}

// The magnitudes of the numerator's terms that have this sign. The division is made when it is first needed.
AbstractValue Specializer::sum_of_terms(const Summary& summary, const Polynomial& polynomial, int sign,
                                        SummaryOperands& operands) {
    Value sum = constant_value(0);
    for (const Polynomial::Term& term : polynomial.terms()) {
        if (term.coefficient.sign() != sign) continue;
        Value product = constant_value((term.coefficient * sign).word());
        for (const Symbol symbol : term.factors) {
            if (symbol == 0) break;
            if (operands[symbol].kind == Kind::Undeclared) {
                const Value divisor = evaluate(summary, summary.division.divisor, operands);
                operands[symbol] =
                    compute(symbol == Summary::quotient ? Operation::Kind::Divide : Operation::Kind::Remainder,
                            operands[summary.division.dividend], divisor);
            }
            product = compute(Operation::Kind::Multiply, product, operands[symbol]);
        }
        sum = compute(Operation::Kind::Add, sum, product);
    }
    return sum;
}

// The polynomial's value is known to be a natural number.
AbstractValue Specializer::evaluate(const Summary& summary, const Polynomial& polynomial, SummaryOperands& operands) {
    const Value positive = sum_of_terms(summary, polynomial, 1, operands);
    const Value negative = sum_of_terms(summary, polynomial, -1, operands);
    const Value numerator = compute(Operation::Kind::Subtract, positive, negative);
    return compute(Operation::Kind::Divide, numerator, constant_value(polynomial.denominator().word()));
}

AbstractValue Specializer::compute(Operation::Kind kind, Value left, Value right) {
    using enum Operation::Kind;
    const bool commutes = kind == Add || kind == Multiply;
    if (commutes && left.kind == Kind::Constant) std::swap(left, right);
    if (right.kind == Kind::Constant) {
        const Integer second = Integer::share(*right.location);
        if (kind != Remainder && second == (kind == Add || kind == Subtract ? 0 : 1)) return left;
        // The divisor may be zero on a side of a test that is never reached.
        if (left.kind == Kind::Constant && !second.is_zero()) {
            const Integer result = result_of(kind, Integer::share(*left.location), second);
            if (result.is_small()) return constant_value(result.word());
        }
    }
    Word* const result = fresh_register();
    if (is_wide_step_ && (commutes || !left.is_small_integer() || !right.is_small_integer())) {
        emit_fallible(Calculate, result, left.location, right.location).number = static_cast<std::uint32_t>(kind);
        const bool is_small = kind == Remainder ? right.is_small_integer() : !commutes && left.is_small_integer();
        return {is_small ? Kind::Integer : Kind::Unknown, 0, result};
    }
    if (commutes)
        emit_fallible(kind, result, left.location, right.location);
    else
        emit(kind, result, left.location, right.location);
    return {Kind::Integer, 0, result};
}

} // namespace esokit::shtriped
