#include "sts/runtime/operators.hpp"

#include "sts/runtime/program.hpp"

namespace esokit::sts {

bool compare(Operator relation, const Value& left, const Value& right, bool nil_compares_true) {
    if (left.type() != right.type()) return false;
    switch (left.type()) {
    case Type::Number: return holds(relation, left.number(), right.number());
    case Type::String: return holds(relation, left.string(), right.string());
    case Type::Array: return holds(relation, left.array().size(), right.array().size());
    case Type::Function: return holds(relation, parameter_count(left.function()), parameter_count(right.function()));
    case Type::Boolean: return holds(relation, left.is_true(), right.is_true());
    case Type::Nil: return nil_compares_true || holds(relation, 0, 0);
    default: return left.bits() == right.bits() ? holds(relation, 0, 0) : relation == Operator::NotEqual;
    }
}

Operator opposite(Operator relation) {
    constexpr int first = static_cast<int>(Operator::Equal);
    return static_cast<Operator>(first + ((static_cast<int>(relation) - first) ^ 1));
}

Operator mirrored(Operator relation) {
    switch (relation) {
    case Operator::Less: return Operator::Greater;
    case Operator::Greater: return Operator::Less;
    case Operator::LessEqual: return Operator::GreaterEqual;
    case Operator::GreaterEqual: return Operator::LessEqual;
    default: return relation;
    }
}

MathFunction unary_meaning(Operator operation, bool sign_is_abs) {
    if (operation == Operator::Subtract && sign_is_abs) return [](double x) { return -std::fabs(x); };
    if (operation == Operator::Subtract) return [](double x) { return -x; };
    if (operation == Operator::Add && sign_is_abs) return [](double x) { return std::fabs(x); };
    return nullptr;
}

} // namespace esokit::sts
