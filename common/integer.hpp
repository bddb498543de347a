#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace esokit {

// A signed integer of any size, in one word.
//
// A value of 63 bits is held inline, shifted left by one. Any other is a pointer, with its low bits 01, to a shared,
// reference-counted number: one of two words if it is positive and fits, else one of Boost.Multiprecision. No value has
// two forms. Words that end in 11 are never used, so a machine can keep its own references beside integers.
//
// Large values count towards the memory limit, and long operations obey the timeout and Ctrl-C.
class Integer {
public:
    using Word = std::int64_t;
    static constexpr std::int64_t max_small = INT64_MAX / 2;
    static constexpr std::int64_t min_small = INT64_MIN / 2;

    Integer() = default;
    Integer(std::int64_t value) : word_(value >= min_small && value <= max_small ? value * 2 : widen(value)) {}
    Integer(const Integer& other) noexcept : word_(other.word_) { retain(word_); }
    Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
    Integer& operator=(Integer other) noexcept {
        std::swap(word_, other.word_);
        return *this;
    }
    ~Integer() { release(word_); }

    // Decimal digits after an optional sign, and nothing else.
    static std::optional<Integer> parse(std::string_view text);
    // Of a finite number; any fraction is dropped.
    static Integer from_double(double value);
    // Unsigned, low byte first.
    static Integer from_bytes(std::string_view bytes);

    bool is_small() const { return is_small(word_); }
    std::int64_t small() const { return word_ >> 1; }
    bool is_zero() const { return word_ == 0; }
    int sign() const { return is_small() ? (word_ > 0) - (word_ < 0) : big_sign(); }
    // The nearest double; infinite when out of range.
    double to_double() const;
    std::string to_string() const;
    // The digits if there are few, else a description. For messages and debuggers: it is quick at any size.
    std::string to_brief_string() const;
    // Of the magnitude; 0 for zero.
    std::size_t bit_length() const;

    Integer& operator+=(const Integer& other) {
        Word sum = 0;
        if (both_small(*this, other) && !__builtin_add_overflow(word_, other.word_, &sum)) [[likely]]
            word_ = sum;
        else
            add_big(other, false);
        return *this;
    }
    Integer& operator-=(const Integer& other) {
        Word difference = 0;
        if (both_small(*this, other) && !__builtin_sub_overflow(word_, other.word_, &difference)) [[likely]]
            word_ = difference;
        else
            add_big(other, true);
        return *this;
    }
    Integer& operator*=(const Integer& other) { return *this = *this * other; }

    friend Integer operator+(Integer left, const Integer& right) { return std::move(left += right); }
    friend Integer operator-(Integer left, const Integer& right) { return std::move(left -= right); }
    friend Integer operator-(const Integer& value) { return Integer() - value; }
    friend Integer operator*(const Integer& left, const Integer& right) {
        Word product = 0;
        if (both_small(left, right) && !__builtin_mul_overflow(left.word_, right.small(), &product)) [[likely]]
            return adopt(product);
        return multiply_big(left, right);
    }

    // Quotient and remainder, rounding towards minus infinity. The divisor is not zero.
    static std::pair<Integer, Integer> divide(const Integer& dividend, const Integer& divisor);
    static Integer power(Integer base, std::uint64_t exponent);

    friend bool operator==(const Integer& left, const Integer& right) {
        return left.word_ == right.word_ || (!both_small(left, right) && compare_big(left, right) == 0);
    }
    friend std::strong_ordering operator<=>(const Integer& left, const Integer& right) {
        return both_small(left, right) ? left.word_ <=> right.word_ : compare_big(left, right) <=> 0;
    }

    // For machines that keep integers as bare words in their own slots. A big word owns one reference.
    static bool is_small(Word word) { return (word & 1) == 0; }
    static bool is_big(Word word) { return (word & 3) == 1; }
    static void retain(Word word) noexcept {
        if (is_big(word)) [[unlikely]]
            retain_big(word);
    }
    static void release(Word word) noexcept {
        if (is_big(word)) [[unlikely]]
            release_big(word);
    }
    static Integer adopt(Word word) {
        Integer value;
        value.word_ = word;
        return value;
    }
    static Integer share(Word word) {
        retain(word);
        return adopt(word);
    }
    Word word() const { return word_; }
    Word take_word() { return std::exchange(word_, 0); }

private:
    static bool both_small(const Integer& left, const Integer& right) { return is_small(left.word_ | right.word_); }
    static Word widen(std::int64_t value);
    static void retain_big(Word word) noexcept;
    static void release_big(Word word) noexcept;
    static Integer multiply_big(const Integer& left, const Integer& right);
    static int compare_big(const Integer& left, const Integer& right);
    void add_big(const Integer& other, bool subtract);
    int big_sign() const;

    Word word_ = 0;
};

} // namespace esokit
