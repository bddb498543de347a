#include "common/format.hpp"
#include "sts/builtins.hpp"
#include "sts/library.hpp"
#include "sts/text_form.hpp"

namespace esokit::sts {

namespace {

struct Infix {
    std::string_view name;
    int precedence;
};

constexpr int group_precedence = 0; // An open parenthesis, which no operator reduces.
constexpr int prefix_precedence = 11;
constexpr int power_precedence = 12;

constexpr Infix infix_operators[] = {
    {"||", 1},
    {"&&", 2},
    {"|", 3},
    {"^", 4},
    {"&", 5},
    {"==", 6},
    {"!=", 6},
    {"<", 7},
    {"<=", 7},
    {">", 7},
    {">=", 7},
    {"<<", 8},
    {">>", 8},
    {"+", 9},
    {"-", 9},
    {"*", 10},
    {"/", 10},
    {"%", 10},
    {"**", power_precedence},
};

// Dijkstra's shunting yard, which needs no recursion however the arguments nest.
class InfixEvaluation {
public:
    explicit InfixEvaluation(const Call& call) : call_(call) {}

    Value run() {
        for (std::size_t index = 0; index < call_.size(); ++index) {
            if (wants_operand_)
                take_operand(call_[index], index + 1 == call_.size());
            else
                take_operator(index);
        }
        if (wants_operand_) call_.fail("ends where it needs an operand");
        reduce_above(group_precedence);
        if (!pending_.empty()) call_.fail("has a \"(\" that is never closed");
        return operands_.back();
    }

private:
    void take_operand(const Value& value, bool is_last) {
        const std::string_view word = value.is_string() && !is_last ? value.string() : "";
        if (word == "(") {
            pending_.push_back({word, group_precedence});
        } else if (word == "-" || word == "+" || word == "!" || word == "~") {
            pending_.push_back({word, prefix_precedence});
        } else {
            operands_.push_back(value);
            wants_operand_ = false;
        }
    }

    void take_operator(std::size_t index) {
        const std::string_view word = call_[index].is_string() ? call_[index].string() : "";
        if (word == ")") {
            reduce_above(group_precedence);
            if (pending_.empty()) call_.fail("has a \")\" that closes nothing");
            pending_.pop_back();
            return;
        }
        for (const Infix& infix : infix_operators) {
            if (infix.name != word) continue;
            reduce_above(infix.precedence == power_precedence ? infix.precedence : infix.precedence - 1);
            pending_.push_back(infix);
            wants_operand_ = true;
            return;
        }
        call_.fail(formatted("needs an operator as argument {}, but got {}", index + 1, summary(call_[index])));
    }

    void reduce_above(int precedence) {
        for (; !pending_.empty() && pending_.back().precedence > precedence; pending_.pop_back()) {
            const Infix& top = pending_.back();
            const Value right = std::move(operands_.back());
            if (top.precedence != prefix_precedence) operands_.pop_back();
            operands_.back() = top.precedence == prefix_precedence ? prefix(top.name, right)
                                                                   : binary(top.name, operands_.back(), right);
        }
    }

    Value prefix(std::string_view name, const Value& operand) const {
        if (name == "!") return Value::flag(!operand.is_true());
        const double number = number_for(name, operand);
        if (name == "~") return Value(static_cast<double>(~to_int32(number)));
        return Value(name == "-" ? -number : number);
    }

    Value binary(std::string_view name, const Value& left, const Value& right) const {
        const Builtin& builtin = *meaning_of(name).builtin;
        if (builtin.form == Form::And) return Value::flag(left.is_true() && right.is_true());
        if (builtin.form == Form::Or) return Value::flag(left.is_true() || right.is_true());
        if (builtin.form == Form::Compare)
            return Value::flag(compare(builtin.operation, left, right, call_.quirks().nil_compares_true));
        const double first = number_for(name, left);
        return Value(calculate(builtin.operation, first, number_for(name, right)));
    }

    double number_for(std::string_view name, const Value& operand) const {
        if (!operand.is_number())
            call_.fail(formatted("needs numbers for `{}`, but got {}", name, describe(operand.type())));
        return operand.number();
    }

    const Call& call_;
    Vector<Value> operands_;
    Vector<Infix> pending_;
    bool wants_operand_ = true;
};

} // namespace

Value evaluate_infix(Call& call) {
    return InfixEvaluation(call).run();
}

} // namespace esokit::sts
