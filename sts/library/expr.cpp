#include "common/format.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/operators.hpp"
#include "sts/runtime/text_form.hpp"

#include <boost/container/small_vector.hpp>

namespace esokit::sts {

namespace {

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
constexpr Infix prefix_operators[] = {
    {"(", group_precedence},  {"-", prefix_precedence}, {"+", prefix_precedence},
    {"!", prefix_precedence}, {"~", prefix_precedence},
};

constexpr Infix infix_operators[] = {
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

// Null if the value is none of them. Every name has one or two bytes.
const Infix* find_operator(std::span<const Infix> operators, const Value& value) {
    const std::string_view word = value.is_string() ? value.string() : "";
    if (word.empty() || word.size() > 2) return nullptr;
    for (const Infix& infix : operators)
        if (infix.name.front() == word.front() && infix.name.back() == word.back() && infix.name.size() == word.size())
            return &infix;
    return nullptr;
}

// Dijkstra's shunting yard, which needs no recursion however the arguments nest. The operands wait in the slots of the
// arguments that have been read, so nothing but a deep expression takes memory.
class InfixEvaluation {
public:
    explicit InfixEvaluation(const Call& call) : call_(call), operands_(call.slots().data()) {}

    Value run() {
        for (std::size_t index = 0; index < call_.size(); ++index) {
            if (wants_operand_)
                take_operand(index);
            else
                take_operator(call_[index], index);
        }
        if (wants_operand_) call_.fail("ends where it needs an operand");
        reduce_above(group_precedence);
        if (!pending_.empty()) call_.fail("has a \"(\" that is never closed");
        return call_[0];
    }

private:
    void take_operand(std::size_t index) {
        if (const Infix* prefix = index + 1 < call_.size() ? find_operator(prefix_operators, call_[index]) : nullptr) {
            pending_.push_back(prefix);
        } else {
            *operands_++ = call_.take(index);
            wants_operand_ = false;
        }
    }

    void take_operator(const Value& word, std::size_t index) {
        if (const Infix* infix = find_operator(infix_operators, word)) {
            reduce_above(infix->precedence == power_precedence ? infix->precedence : infix->precedence - 1);
            pending_.push_back(infix);
            wants_operand_ = true;
        } else if (word.is_string() && word.string() == ")") {
            reduce_above(group_precedence);
            if (pending_.empty()) call_.fail("has a \")\" that closes nothing");
            pending_.pop_back();
        } else {
            call_.fail(formatted("needs an operator as argument {}, but got {}", index + 1, summary(word)));
        }
    }

    void reduce_above(int precedence) {
        for (; !pending_.empty() && pending_.back()->precedence > precedence; pending_.pop_back()) {
            const Infix& top = *pending_.back();
            if (top.precedence == prefix_precedence) {
                operands_[-1] = prefix(top.name, operands_[-1].contents());
            } else {
                --operands_;
                operands_[-1] = binary(top, operands_[-1].contents(), operands_[0].contents());
            }
        }
    }

    Value prefix(std::string_view name, const Value& operand) const {
        if (name == "!") return Value::flag(!operand.is_true());
        const double number = number_for(name, operand);
        if (name == "~") return Value(static_cast<double>(~to_int32(number)));
        return Value(name == "-" ? -number : number);
    }

    Value binary(const Infix& infix, const Value& left, const Value& right) const {
        if (infix.precedence == and_precedence) return Value::flag(left.is_true() && right.is_true());
        if (infix.precedence == or_precedence) return Value::flag(left.is_true() || right.is_true());
        if (infix.operation >= Operator::Equal) {
            call_.host().meter().poll(); // They may be long strings.
            return Value::flag(compare(infix.operation, left, right, call_.quirks().nil_compares_true));
        }
        const double first = number_for(infix.name, left);
        return Value(calculate(infix.operation, first, number_for(infix.name, right)));
    }

    double number_for(std::string_view name, const Value& operand) const {
        if (!operand.is_number())
            call_.fail(formatted("needs numbers for `{}`, but got {}", name, describe(operand.type())));
        return operand.number();
    }

    const Call& call_;
    Value* operands_; // Just past the newest.
    boost::container::small_vector<const Infix*, 16, Allocator<const Infix*>> pending_;
    bool wants_operand_ = true;
};

} // namespace

Value evaluate_infix(Call& call) {
    return InfixEvaluation(call).run();
}

} // namespace esokit::sts
