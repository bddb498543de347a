#include "common/integer.hpp"

#include "common/big_number.hpp"
#include "common/error.hpp"
#include "common/host/meter.hpp"
#include "common/host/offload.hpp"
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

struct Big : Metered {
    explicit Big(Number number) : value(std::move(number)) { update_charge(); }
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
    std::size_t references = 1;
    std::size_t charged = 0;
};

Big& big_of(Integer::Word word) {
    assert(Integer::is_big(word));
    return *reinterpret_cast<Big*>(static_cast<std::uintptr_t>(word - 1));
}

Integer::Word box(Number number) {
    return static_cast<Integer::Word>(reinterpret_cast<std::uintptr_t>(new Big(std::move(number)))) + 1;
}

std::optional<std::int64_t> as_small(const Number& number) {
    if (bytes_of(number) > sizeof(std::int64_t) || number < Integer::min_small || number > Integer::max_small)
        return {};
    return number.convert_to<std::int64_t>();
}

Integer narrow(Number number) {
    if (const auto small = as_small(number)) return *small;
    return Integer::adopt(box(std::move(number)));
}

// An Integer of either form as a Number.
class Operand {
public:
    explicit Operand(const Integer& value)
        : number_(value.is_small() ? widened_.emplace(value.small()) : big_of(value.word()).value) {}

    const Number& operator*() const { return number_; }

private:
    std::optional<Number> widened_;
    const Number& number_;
};

void check_room_for(std::uint64_t wanted) {
    const auto bytes = static_cast<std::size_t>(std::min<std::uint64_t>(wanted, SIZE_MAX));
    if (const Meter* meter = Meter::current()) meter->check_room(bytes);
    if (bytes > long_operation_bytes) check_system_room_for(bytes);
}

// Applies `operation` under the limits. `bytes` is the size of its largest operand or result.
template <class Operation, class... Operands>
auto compute(std::uint64_t bytes, Operation operation, const Operands&... operands) {
    if (bytes <= long_operation_bytes) {
        // Without a ticker the meter counts polls, and one of these operations is worth thousands.
        if (const Meter* meter = Meter::current(); platform::is_webassembly && meter != nullptr && bytes > 1024)
            meter->check_stop();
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
        total -= big_of(other.word()).value;
    else
        total += big_of(other.word()).value;
}

} // namespace

Integer::Word Integer::widen(std::int64_t value) {
    return box(value);
}

void Integer::retain_big(Word word) noexcept {
    ++big_of(word).references;
}

void Integer::release_big(Word word) noexcept {
    Big& big = big_of(word);
    assert(big.references > 0);
    if (--big.references == 0) delete &big;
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
    const Number& number = big_of(word_).value;
    return compute(std::uint64_t{bytes_of(number)} * 5 / 2, decimal_digits, number);
}

std::string Integer::to_brief_string() const {
    constexpr std::size_t most_bits_shown = 200;
    if (bit_length() <= most_bits_shown) return to_string();
    // The last digits let a trace show that the value moved.
    const Number& number = big_of(word_).value;
    const auto digits = static_cast<std::uint64_t>(static_cast<double>(bit_length()) * std::log10(2.0)) + 1;
    return formatted("{}...{:09} (about {} digits)", sign() < 0 ? "-" : "", magnitude_modulo(number, 1'000'000'000),
                     digits);
}

std::size_t Integer::bit_length() const {
    if (is_small()) return std::bit_width(static_cast<std::uint64_t>(std::abs(small())));
    return bits_of(big_of(word_).value);
}

int Integer::big_sign() const {
    return big_of(word_).value.sign();
}

void Integer::add_big(const Integer& other, bool subtract) {
    if (!other.is_small()) check_room_for(bytes_of(big_of(other.word_).value));
    if (is_small() || big_of(word_).references > 1) {
        if (!is_small()) check_room_for(bytes_of(big_of(word_).value));
        Number total = *Operand(*this);
        accumulate(total, other, subtract);
        *this = narrow(std::move(total));
        return;
    }
    // The only owner changes the number in place, so counting up a huge one takes constant time.
    Big& big = big_of(word_);
    accumulate(big.value, other, subtract);
    if (const auto small = as_small(big.value))
        *this = *small;
    else
        big.update_charge();
}

Integer Integer::multiply_big(const Integer& left, const Integer& right) {
    if (left.is_zero() || right.word_ == Integer(1).word_) return left;
    if (right.is_zero() || left.word_ == Integer(1).word_) return right;
    const Operand first(left), second(right);
    return narrow(compute(bytes_of(*first) + bytes_of(*second), std::multiplies<Number>(), *first, *second));
}

int Integer::compare_big(const Integer& left, const Integer& right) {
    if (left.is_small()) return -right.big_sign();
    if (right.is_small()) return left.big_sign();
    return big_of(left.word_).value.compare(big_of(right.word_).value);
}

std::pair<Integer, Integer> Integer::divide(const Integer& dividend, const Integer& divisor) {
    assert(!divisor.is_zero());
    if (both_small(dividend, divisor)) {
        const auto [quotient, remainder] = std::lldiv(dividend.small(), divisor.small());
        if (remainder != 0 && (remainder < 0) != (divisor.small() < 0))
            return {quotient - 1, remainder + divisor.small()};
        return {quotient, remainder};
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
