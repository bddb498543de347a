#include "common/integer.hpp"

#include "common/big_number.hpp"
#include "common/error.hpp"
#include "common/host/meter.hpp"
#include "common/host/offload.hpp"
#include "common/host/polling.hpp"
#include "common/memory/memory.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <cstdlib>
#include <new>

namespace esokit {
namespace {

using namespace big_number;

// Operations on more bytes than this can outlast a tick of the meter.
constexpr std::size_t long_operation_bytes = 256 << 10;
// GMP aborts on sizes that its `int` counts cannot hold.
constexpr std::uint64_t largest_number_bytes = std::uint64_t{4} << 30;
// The library's scratch space, and the operands' copies, as a multiple of the result.
constexpr std::uint64_t scratch_factor = 6;

// GMP aborts when the system refuses it memory, which under `ulimit -v` can happen before the meter would. So the
// system is asked first, for enough to last until the next asking.
void check_system_room_for(std::size_t bytes) {
    constexpr std::size_t bytes_between_checks = 256 << 10, reserve = 4 << 20;
    static constinit thread_local std::size_t unchecked = 0;
    unchecked += std::min(bytes, bytes_between_checks);
    if (unchecked < bytes_between_checks) return;
    unchecked = 0;
    if (!platform::can_allocate(bytes + reserve)) throw std::bad_alloc();
}

#ifdef __SIZEOF_INT128__
__extension__ using Wide = unsigned __int128;
#else
using Wide = std::uint64_t;
#endif
constexpr int half_bits = 4 * sizeof(Wide);
constexpr auto half_mask = static_cast<std::uint64_t>((Wide{1} << half_bits) - 1);

struct Box : Metered {
    explicit Box(bool wide) : is_wide(wide) {}

    std::size_t references = 1;
    bool is_wide;
};

// A positive number of two words, such as the product in a modular multiplication. It needs nothing of the library.
struct WideBox : Box {
    explicit WideBox(Wide number) : Box(true), value(number) {}

    Wide value;
};

struct Big : Box {
    explicit Big(Number number) : Box(false), value(std::move(number)) { update_charge(); }
    ~Big() {
        if (Meter* meter = Meter::current()) meter->refund(charged);
    }

    // The library allocates behind the meter's back, so its blocks are charged after the fact.
    void update_charge() {
        constexpr std::size_t malloc_overhead = 16;
        const std::size_t held = capacity_bytes(value) + malloc_overhead;
        Meter* meter = Meter::current();
        if (meter == nullptr || held <= charged) return;
        check_system_room_for(sizeof(Big) + held - charged);
        meter->charge(held - charged);
        charged = held;
    }

    Number value;
    std::size_t charged = 0;
};

Box& box_of(Integer::Word word) {
    assert(Integer::is_big(word));
    return *reinterpret_cast<Box*>(static_cast<std::uintptr_t>(word - 1));
}

Integer adopt_box(Box* box) {
    return Integer::adopt(static_cast<Integer::Word>(reinterpret_cast<std::uintptr_t>(box)) + 1);
}

// Null for the other two forms.
Big* big_of(const Integer& value) {
    return value.is_small() || box_of(value.word()).is_wide ? nullptr : static_cast<Big*>(&box_of(value.word()));
}

std::optional<Wide> as_wide(const Integer& value) {
    if (value.is_small()) return value.small() >= 0 ? std::optional<Wide>(value.small()) : std::nullopt;
    const Box& box = box_of(value.word());
    return box.is_wide ? std::optional(static_cast<const WideBox&>(box).value) : std::nullopt;
}

std::size_t bits_of_wide(Wide number) {
    const auto high = static_cast<std::uint64_t>(number >> half_bits);
    return high != 0 ? half_bits + std::bit_width(high) : std::bit_width(static_cast<std::uint64_t>(number));
}

Integer narrow_wide(Wide number) {
    if (number <= Integer::max_small) return static_cast<std::int64_t>(number);
    return adopt_box(new WideBox(number));
}

bool needs_library(const Number& number) {
    return bytes_of(number) > sizeof(Wide) || number < Integer::min_small;
}

Integer narrow(Number number) {
    if (needs_library(number)) return adopt_box(new Big(std::move(number)));
    if (number <= Integer::max_small) return number.convert_to<std::int64_t>();
    const auto low = (number & half_mask).convert_to<std::uint64_t>();
    return narrow_wide(Wide{(number >> half_bits).convert_to<std::uint64_t>()} << half_bits | low);
}

// An Integer of any form as a Number.
class Operand {
public:
    explicit Operand(const Integer& value)
        : number_(big_of(value) != nullptr ? big_of(value)->value : widened_.emplace(widened(value))) {}

    const Number& operator*() const { return number_; }

private:
    static Number widened(const Integer& value) {
        if (value.is_small()) return value.small();
        const Wide wide = *as_wide(value);
        Number number = static_cast<std::uint64_t>(wide >> half_bits);
        number <<= half_bits;
        number += static_cast<std::uint64_t>(wide & half_mask);
        return number;
    }

    std::optional<Number> widened_;
    const Number& number_;
};

void check_room_for(std::uint64_t wanted) {
    const auto bytes = static_cast<std::size_t>(std::min<std::uint64_t>(wanted, SIZE_MAX));
    if (const Meter* meter = Meter::current()) meter->check_room(bytes);
    if (bytes > long_operation_bytes) check_system_room_for(bytes);
}

// One instruction may stand for thousands of operations, as when it evaluates a polynomial.
void poll_if_long(std::size_t bytes) {
    Meter* const meter = Meter::current();
    if (bytes <= max_unpolled_bytes || meter == nullptr) return;
    // WebAssembly counts polls, and a product or a quotient is worth far more of them than its size says.
    if (platform::is_webassembly) meter->check_stop();
    meter->poll();
}

// Applies `operation` under the limits. `bytes` is the size of its largest operand or result.
template <class Operation, class... Operands>
auto compute(std::uint64_t bytes, Operation operation, const Operands&... operands) {
    if (bytes <= long_operation_bytes) {
        poll_if_long(static_cast<std::size_t>(bytes));
        return operation(operands...);
    }
    if (bytes > largest_number_bytes) throw limit_error("memory limit of 4 GiB for one integer reached");
    check_room_for(bytes * scratch_factor);
    return offload([bytes, operation, operands...] {
        check_system_room_for(static_cast<std::size_t>(bytes * scratch_factor)); // The thread has taken its share.
        return operation(operands...);
    });
}

void accumulate(Number& total, const Integer& other, bool subtract) {
    if (other.is_small())
        total += subtract ? -other.small() : other.small();
    else if (subtract)
        total -= *Operand(other);
    else
        total += *Operand(other);
}

} // namespace

Integer::Word Integer::widen(std::int64_t value) {
    return (value > 0 ? adopt_box(new WideBox(static_cast<Wide>(value))) : adopt_box(new Big(value))).take_word();
}

void Integer::retain_big(Word word) noexcept {
    ++box_of(word).references;
}

void Integer::release_big(Word word) noexcept {
    Box& box = box_of(word);
    assert(box.references > 0);
    if (--box.references != 0) return;
    if (box.is_wide)
        delete static_cast<WideBox*>(&box);
    else
        delete static_cast<Big*>(&box);
}

std::optional<Integer> Integer::parse(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    if (text.empty() || !std::ranges::all_of(text, [](char digit) { return digit >= '0' && digit <= '9'; })) return {};

    if (text.size() <= std::numeric_limits<std::int64_t>::digits10) {
        std::int64_t value = 0;
        for (const char digit : text) value = value * 10 + (digit - '0');
        return negative ? -value : value;
    }
    Number number = compute(text.size() / 2, read_decimal, std::string(text));
    if (negative) number.backend().negate();
    return narrow(std::move(number));
}

Integer Integer::from_double(double value) {
    assert(std::isfinite(value));
    if (std::fabs(value) < 0x1p62) return static_cast<std::int64_t>(value);
    return narrow(Number(value));
}

Integer Integer::from_bytes(std::string_view bytes) {
    check_room_for(bytes.size());
    return narrow(read_bytes(bytes));
}

double Integer::to_double() const {
    if (is_small()) return static_cast<double>(small());
    // The library's own conversion truncates; strtod rounds to nearest.
    if (bit_length() > std::numeric_limits<double>::max_exponent) return sign() * HUGE_VAL;
    return std::strtod(to_string().c_str(), nullptr);
}

std::string Integer::to_string() const {
    if (is_small()) return std::to_string(small());
    const Operand number(*this);
    return compute(std::uint64_t{bytes_of(*number)} * 5 / 2, decimal_digits, *number);
}

std::string Integer::to_brief_string() const {
    constexpr std::size_t most_bits_shown = 200;
    if (bit_length() <= most_bits_shown) return to_string();
    // The last digits let a trace show that the value moved.
    const Operand number(*this);
    const auto digits = static_cast<std::uint64_t>(static_cast<double>(bit_length()) * std::log10(2.0)) + 1;
    return formatted("{}...{:09} (about {} digits)", sign() < 0 ? "-" : "", magnitude_modulo(*number, 1'000'000'000),
                     digits);
}

std::size_t Integer::bit_length() const {
    if (is_small()) return std::bit_width(static_cast<std::uint64_t>(std::abs(small())));
    const std::optional<Wide> wide = as_wide(*this);
    return wide ? bits_of_wide(*wide) : bits_of(*Operand(*this));
}

int Integer::big_sign() const {
    const Big* big = big_of(*this);
    return big != nullptr ? big->value.sign() : 1;
}

void Integer::add_big(const Integer& other, bool subtract) {
    const bool is_lessened = other.is_small() && other.small() < 0;
    const std::optional<Wide> left = as_wide(*this), right = is_lessened ? as_wide(-other.small()) : as_wide(other);
    if (left && right && (subtract != is_lessened ? *left >= *right : *left + *right >= *left)) {
        *this = narrow_wide(subtract != is_lessened ? *left - *right : *left + *right);
        return;
    }

    Big* const big = big_of(*this);
    const auto prepare_to_copy = [](const Big* operand) {
        if (operand == nullptr) return;
        poll_if_long(bytes_of(operand->value));
        check_room_for(bytes_of(operand->value));
    };
    prepare_to_copy(big_of(other));
    if (big == nullptr || big->references > 1) {
        prepare_to_copy(big);
        Number total = *Operand(*this);
        accumulate(total, other, subtract);
        *this = narrow(std::move(total));
        return;
    }
    // The only owner changes the number in place, so counting up a huge one takes constant time.
    accumulate(big->value, other, subtract);
    if (needs_library(big->value))
        big->update_charge();
    else
        *this = narrow(big->value);
}

Integer Integer::multiply_big(const Integer& left, const Integer& right) {
    if (left.is_zero() || right.word_ == Integer(1).word_) return left;
    if (right.is_zero() || left.word_ == Integer(1).word_) return right;
    if (const std::optional<Wide> one = as_wide(left), other = as_wide(right);
        one && other && bits_of_wide(*one) + bits_of_wide(*other) <= 2 * half_bits)
        return narrow_wide(*one * *other);
    const Operand first(left), second(right);
    return narrow(compute(bytes_of(*first) + bytes_of(*second), std::multiplies<Number>(), *first, *second));
}

int Integer::compare_big(const Integer& left, const Integer& right) {
    if (left.is_small()) return -right.big_sign();
    if (right.is_small()) return left.big_sign();
    const std::optional<Wide> one = as_wide(left), other = as_wide(right);
    if (one && other) return (*one > *other) - (*one < *other);
    if (one || other) return one ? -right.big_sign() : left.big_sign();
    return (*Operand(left)).compare(*Operand(right));
}

std::pair<Integer, Integer> Integer::divide(const Integer& dividend, const Integer& divisor) {
    assert(!divisor.is_zero());
    if (both_small(dividend, divisor)) {
        const auto [quotient, remainder] = std::lldiv(dividend.small(), divisor.small());
        if (remainder != 0 && (remainder < 0) != (divisor.small() < 0))
            return {quotient - 1, remainder + divisor.small()};
        return {quotient, remainder};
    }
    if (const std::optional<Wide> top = as_wide(dividend), bottom = as_wide(divisor); top && bottom) {
        const Wide quotient = *top / *bottom;
        return {narrow_wide(quotient), narrow_wide(*top - quotient * *bottom)};
    }
    const Operand first(dividend), second(divisor);
    auto [quotient, remainder] = compute(bytes_of(*first), floor_divide, *first, *second);
    return {narrow(std::move(quotient)), narrow(std::move(remainder))};
}

Integer Integer::power(Integer base, std::uint64_t exponent) {
    Integer result = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 != 0) result *= base;
        if (exponent > 1) base *= base;
    }
    return result;
}

} // namespace esokit
