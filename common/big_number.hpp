#pragma once

#ifdef ESOKIT_WITH_GMP
#include <boost/multiprecision/gmp.hpp>
#else
#include <boost/config.hpp>
#ifdef __wasm32__
#undef BOOST_HAS_INT128 // It is emulated there, so limbs of 32 bits are faster.
#endif
#include <boost/multiprecision/cpp_int.hpp>
#endif

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

// What integer.cpp needs of a Boost.Multiprecision number beyond its operators: on GMP, or else on Boost's own cpp_int.
namespace esokit::big_number {

#ifdef ESOKIT_WITH_GMP

using Number = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

inline std::size_t bytes_of(const Number& number) {
    return mpz_size(number.backend().data()) * sizeof(mp_limb_t);
}

inline std::size_t capacity_bytes(const Number& number) {
    return number.backend().data()->_mp_alloc * sizeof(mp_limb_t);
}

inline std::size_t bits_of(const Number& number) {
    return mpz_sizeinbase(number.backend().data(), 2);
}

inline std::string decimal_digits(const Number& number) {
    std::string text(mpz_sizeinbase(number.backend().data(), 10) + 2, '\0');
    mpz_get_str(text.data(), 10, number.backend().data());
    text.resize(std::strlen(text.c_str()));
    return text;
}

// Not Number's own constructor, which reads a leading zero as octal.
inline Number read_decimal(const std::string& digits) {
    Number number;
    mpz_set_str(number.backend().data(), digits.c_str(), 10);
    return number;
}

inline Number read_bytes(std::string_view low_first) {
    Number number;
    mpz_import(number.backend().data(), low_first.size(), -1, 1, 0, 0, low_first.data());
    return number;
}

inline std::pair<Number, Number> floor_divide(const Number& dividend, const Number& divisor) {
    std::pair<Number, Number> result;
    mpz_fdiv_qr(result.first.backend().data(), result.second.backend().data(), dividend.backend().data(),
                divisor.backend().data());
    return result;
}

inline std::uint32_t magnitude_modulo(const Number& number, std::uint32_t divisor) {
    return static_cast<std::uint32_t>(mpz_tdiv_ui(number.backend().data(), divisor));
}

#else

using Number = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

inline std::size_t bytes_of(const Number& number) {
    return number.backend().size() * sizeof(boost::multiprecision::limb_type);
}

inline std::size_t capacity_bytes(const Number& number) {
    return number.backend().capacity() * sizeof(boost::multiprecision::limb_type);
}

inline std::size_t bits_of(const Number& number) {
    const auto top_limb = number.backend().limbs()[number.backend().size() - 1];
    return 8 * (bytes_of(number) - sizeof top_limb) + std::bit_width(top_limb);
}

inline std::string decimal_digits(const Number& number) {
    return number.str();
}

// By halves, so that long texts gain from Karatsuba multiplication.
inline Number read_decimal(const std::string& digits) {
    constexpr std::size_t most_read_directly = 2000;
    if (digits.size() <= most_read_directly) // A leading zero would mean octal.
        return Number(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
    const std::size_t low_digits = digits.size() / 2, high_digits = digits.size() - low_digits;
    return read_decimal(digits.substr(0, high_digits)) * pow(Number(10), static_cast<unsigned>(low_digits)) +
           read_decimal(digits.substr(high_digits));
}

inline Number read_bytes(std::string_view low_first) {
    Number number;
    const auto* first = reinterpret_cast<const unsigned char*>(low_first.data());
    if (!low_first.empty()) import_bits(number, first, first + low_first.size(), 8, false);
    return number;
}

inline std::pair<Number, Number> floor_divide(const Number& dividend, const Number& divisor) {
    std::pair<Number, Number> result;
    divide_qr(dividend, divisor, result.first, result.second);
    if (result.second.sign() == -divisor.sign()) {
        result.first -= 1;
        result.second += divisor;
    }
    return result;
}

inline std::uint32_t magnitude_modulo(const Number& number, std::uint32_t divisor) {
    return abs(number % divisor).convert_to<std::uint32_t>();
}

#endif

} // namespace esokit::big_number
