#include "common/format.hpp"
#include "sts/library/infix.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

namespace {

// The operands wait in the slots of the arguments that have been read.
class InfixEvaluation {
public:
    explicit InfixEvaluation(const Call& call) : call_(call), operands_(call.slots().data()) {}

    std::string_view word(std::size_t index) const { return call_[index].is_string() ? call_[index].string() : ""; }
    void operand(std::size_t index) { *operands_++ = call_.take(index); }
    void prefix(const Infix& infix) { operands_[-1] = applied(infix.name, operands_[-1].contents()); }
    void binary(const Infix& infix) {
        --operands_;
        operands_[-1] = applied(infix, operands_[-1].contents(), operands_[0].contents());
    }

private:
    Value applied(std::string_view name, const Value& operand) const {
        if (name == "!") return Value::flag(!operand.is_true());
        const double number = number_for(name, operand);
        if (name == "~") return Value(invert_bits(number));
        return Value(name == "-" ? -number : number);
    }

    Value applied(const Infix& infix, const Value& left, const Value& right) const {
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
};

} // namespace

Value evaluate_infix(Call& call) {
    InfixEvaluation evaluation(call);
    const InfixFault fault = read_infix(call.size(), evaluation);
    switch (fault.kind) {
    case InfixFault::Kind::MissingOperand: call.fail("ends where it needs an operand");
    case InfixFault::Kind::UnclosedGroup: call.fail("has a \"(\" that is never closed");
    case InfixFault::Kind::StrayCloser: call.fail("has a \")\" that closes nothing");
    case InfixFault::Kind::MissingOperator:
        call.fail(formatted("needs an operator as argument {}, but got {}", fault.item + 1, summary(call[fault.item])));
    default: return call[0];
    }
}

} // namespace esokit::sts
