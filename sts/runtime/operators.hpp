#pragma once

#include "sts/runtime/value.hpp"

#include <cmath>
#include <cstdint>

namespace esokit::sts {

enum class Operator : std::uint8_t {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    // Each relation is next to its opposite.
    Equal,
    NotEqual,
    Less,
    GreaterEqual,
    Greater,
    LessEqual,
};

using MathFunction = double (*)(double);

// The whole part modulo 2^32; 0 if there is none.
std::int32_t to_int32(double number);

// As fmod, which is slow for the whole numbers that programs mostly give it.
inline double modulo(double left, double right) {
    constexpr double exact_integers = 0x1p53;
    if (left > 0 && left < exact_integers && right >= 1 && right < exact_integers) {
        const auto dividend = static_cast<std::int64_t>(left);
        const auto divisor = static_cast<std::int64_t>(right);
        if (static_cast<double>(dividend) == left && static_cast<double>(divisor) == right)
            return static_cast<double>(dividend % divisor);
    }
    return std::fmod(left, right);
}

// For the operators before the relations.
double calculate(Operator operation, double left, double right);

template <class T>
bool holds(Operator relation, const T& left, const T& right) {
    switch (relation) {
    case Operator::Equal: return left == right;
    case Operator::NotEqual: return left != right;
    case Operator::Less: return left < right;
    case Operator::GreaterEqual: return left >= right;
    case Operator::Greater: return left > right;
    default: return left <= right;
    }
}

bool compare(Operator relation, const Value& left, const Value& right, bool nil_compares_true);

// What holds exactly when `relation` does not, between numbers that are not NaN.
Operator opposite(Operator relation);
// What holds with the sides exchanged.
Operator mirrored(Operator relation);

// What an operator does to a lone argument. Null if nothing.
MathFunction unary_meaning(Operator operation, bool sign_is_abs);

} // namespace esokit::sts
