#pragma once

#include "common/memory/stack.hpp"
#include "sts/runtime/operators.hpp"

#include <span>
#include <string_view>

// The grammar of the library's `expr`. The function evaluates by it, and the optimizer compiles by it.
namespace esokit::sts {

struct Infix {
    std::string_view name;
    int precedence;
    Operator operation = Operator::Add;
};

constexpr int group_precedence = 0; // An open parenthesis, which no operator reduces.
constexpr int or_precedence = 1;
constexpr int and_precedence = 2;
constexpr int prefix_precedence = 11;
constexpr int power_precedence = 12;

// What may stand before an operand.
inline constexpr Infix prefix_operators[] = {
    {"(", group_precedence},  {"-", prefix_precedence}, {"+", prefix_precedence},
    {"!", prefix_precedence}, {"~", prefix_precedence},
};

inline constexpr Infix infix_operators[] = {
    {"+", 9, Operator::Add},        {"-", 9, Operator::Subtract},
    {"*", 10, Operator::Multiply},  {"/", 10, Operator::Divide},
    {"%", 10, Operator::Modulo},    {"**", power_precedence, Operator::Power},
    {"<", 7, Operator::Less},       {"<=", 7, Operator::LessEqual},
    {">", 7, Operator::Greater},    {">=", 7, Operator::GreaterEqual},
    {"==", 6, Operator::Equal},     {"!=", 6, Operator::NotEqual},
    {"&&", and_precedence},         {"||", or_precedence},
    {"<<", 8, Operator::ShiftLeft}, {">>", 8, Operator::ShiftRight},
    {"&", 5, Operator::BitAnd},     {"^", 4, Operator::BitXor},
    {"|", 3, Operator::BitOr},
};

// Null if the word is none of them. Every name has one or two bytes.
inline const Infix* find_operator(std::span<const Infix> operators, std::string_view word) {
    if (word.empty() || word.size() > 2) return nullptr;
    for (const Infix& infix : operators)
        if (infix.name.front() == word.front() && infix.name.back() == word.back() && infix.name.size() == word.size())
            return &infix;
    return nullptr;
}

struct InfixFault {
    enum class Kind { None, MissingOperand, MissingOperator, UnclosedGroup, StrayCloser };

    Kind kind = Kind::None;
    std::size_t item = 0;
};

// Dijkstra's shunting yard, which needs no recursion however the items nest. The reader's `word(index)` gives an item's
// text if it is a string. Its `operand(index)`, `prefix(infix)` and `binary(infix)` are called in postfix order.
template <class Reader>
InfixFault read_infix(std::size_t count, Reader& reader) {
    Stack<const Infix*, 16> pending;
    const auto reduce_above = [&](int precedence) {
        while (!pending.empty() && pending.back()->precedence > precedence) {
            const Infix& top = *pending.pop();
            if (top.precedence == prefix_precedence)
                reader.prefix(top);
            else
                reader.binary(top);
        }
    };
    pending.make_room(count);
    bool wants_operand = true;
    for (std::size_t index = 0; index < count; ++index) {
        const std::string_view word = reader.word(index);
        if (wants_operand) {
            const Infix* prefix = index + 1 < count ? find_operator(prefix_operators, word) : nullptr;
            wants_operand = prefix != nullptr;
            if (wants_operand)
                pending.push(prefix);
            else
                reader.operand(index);
        } else if (const Infix* infix = find_operator(infix_operators, word)) {
            reduce_above(infix->precedence == power_precedence ? infix->precedence : infix->precedence - 1);
            pending.push(infix);
            wants_operand = true;
        } else {
            if (word != ")") return {InfixFault::Kind::MissingOperator, index};
            reduce_above(group_precedence);
            if (pending.empty()) return {InfixFault::Kind::StrayCloser, index};
            pending.drop(1);
        }
    }
    if (wants_operand) return {InfixFault::Kind::MissingOperand};
    reduce_above(group_precedence);
    return {pending.empty() ? InfixFault::Kind::None : InfixFault::Kind::UnclosedGroup};
}

} // namespace esokit::sts
