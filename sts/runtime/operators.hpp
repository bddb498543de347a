#pragma once

#include "sts/runtime/value.hpp"

#include <bit>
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

// The whole part modulo 2^32, of a number that is nearer to 0 than 2^63.
inline std::int32_t low_bits(double number) {
    return static_cast<std::int32_t>(static_cast<std::int64_t>(number));
}

// The same for any number; 0 if it has no whole part.
inline std::int32_t to_int32(double number) {
    if (!(std::fabs(number) < 0x1p63)) [[unlikely]]
        number = std::isfinite(number) ? std::fmod(number, 0x1p32) : 0;
    return low_bits(number);
}

// As fmod, which is slow for the whole numbers that programs mostly give it.
inline double modulo(double left, double right) {
    // The bits of the numbers from 0 up are in their order, and those of all others come after.
    constexpr auto limit = std::bit_cast<std::uint64_t>(0x1p63);
    constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
    const auto is_small = [](double number) { return std::bit_cast<std::uint64_t>(number) < limit; };
    const auto whole_remainder = [right](double number, double& remainder) {
        const auto dividend = static_cast<std::int64_t>(number);
        const auto divisor = static_cast<std::int64_t>(right);
        remainder = static_cast<double>(dividend % divisor);
        return !(static_cast<double>(dividend) < number || static_cast<double>(divisor) < right);
    };
    double remainder = 0;
    if (std::bit_cast<std::uint64_t>(right) - one < limit - one) [[likely]] {
        if (is_small(left) && whole_remainder(left, remainder)) [[likely]]
            return remainder;
        if (is_small(-left) && whole_remainder(-left, remainder)) return -remainder;
    }
    return std::fmod(left, right);
}

inline double round_down(double number) {
    return std::floor(number);
}

inline double invert_bits(double number) {
    return ~to_int32(number);
}

[[gnu::always_inline]] inline std::int32_t calculate_bits(Operator operation, std::int32_t left, std::int32_t right) {
    constexpr int shift_mask = 31;
    switch (operation) {
    case Operator::ShiftLeft: return left << (right & shift_mask);
    case Operator::ShiftRight: return left >> (right & shift_mask);
    case Operator::BitAnd: return left & right;
    case Operator::BitXor: return left ^ right;
    default: return left | right;
    }
}

// For the operators before the relations.
[[gnu::always_inline]] inline double calculate(Operator operation, double left, double right) {
    switch (operation) {
    case Operator::Add: return left + right;
    case Operator::Subtract: return left - right;
    case Operator::Multiply: return left * right;
    case Operator::Divide: return left / right;
    case Operator::Modulo: return modulo(left, right);
    case Operator::Power: return std::pow(left, right);
    default: return calculate_bits(operation, to_int32(left), to_int32(right));
    }
}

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
