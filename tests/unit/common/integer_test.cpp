#include "common/integer.hpp"

#include "common/host/meter.hpp"
#include "esokit/diagnostic.hpp"
#include "tests/unit/catch.hpp"

#include <cmath>
#include <random>

namespace esokit {
namespace {

using Wide = __int128;

std::string wide_digits(Wide value) {
    if (value < 0) return "-" + wide_digits(-value);
    return (value >= 10 ? wide_digits(value / 10) : "") + static_cast<char>('0' + value % 10);
}

// Mostly near the powers of two, where the two forms meet.
std::int64_t edgy_number(std::mt19937_64& random) {
    const auto magnitude = static_cast<std::int64_t>(std::uint64_t{1} << random() % 63) + Wide(random() % 5) - 2;
    return static_cast<std::int64_t>(random() % 2 == 0 ? magnitude : -magnitude);
}

TEST_CASE("Integer agrees with 128-bit arithmetic across the word boundary") {
    std::mt19937_64 random(1);
    for (int round = 0; round < 5000; ++round) {
        const std::int64_t left = edgy_number(random), right = edgy_number(random);
        CAPTURE(left, right);
        const Integer product = Integer(left) * right;
        REQUIRE((Integer(left) + right).to_string() == wide_digits(Wide(left) + right));
        REQUIRE((Integer(left) - right).to_string() == wide_digits(Wide(left) - right));
        REQUIRE(product.to_string() == wide_digits(Wide(left) * right));
        REQUIRE((Integer(left) < right) == (left < right));
        REQUIRE((Integer::parse(product.to_string()) == product));
        REQUIRE((product + left - product).is_small() == Integer(left).is_small());
        if (right == 0) continue;
        const auto [quotient, remainder] = Integer::divide(left, right);
        REQUIRE((quotient * right + remainder == left));
        REQUIRE((right > 0 ? remainder >= 0 && remainder < right : remainder <= 0 && remainder > right));
    }
}

TEST_CASE("Integers near two words agree with larger ones that are divided down") {
    std::mt19937_64 random(2);
    const Integer scale = Integer::power(7, 60);
    const auto any = [&] {
        const Integer magnitude = Integer::power(2, random() % 3 == 0 ? 126 + random() % 4 : random() % 130);
        return (magnitude + static_cast<std::int64_t>(random() % 5) - 2) * (random() % 4 == 0 ? -1 : 1);
    };
    const auto is_scaled = [&](const Integer& value, const Integer& scaled) {
        const auto [quotient, remainder] = Integer::divide(scaled, scale);
        return remainder.is_zero() && quotient == value && quotient.to_string() == value.to_string() &&
               Integer::parse(value.to_string()) == value;
    };
    for (int round = 0; round < 5000; ++round) {
        const Integer left = any(), right = any();
        const Integer large_left = left * scale, large_right = right * scale;
        CAPTURE(left.to_string(), right.to_string());
        REQUIRE(is_scaled(left + right, large_left + large_right));
        REQUIRE(is_scaled(left - right, large_left - large_right));
        REQUIRE(is_scaled(left * right, large_left * right));
        REQUIRE(((left <=> right) == (large_left <=> large_right)));
        REQUIRE((left * Integer::power(2, 200)).bit_length() == (left.is_zero() ? 0 : left.bit_length() + 200));
        if (right.is_zero()) continue;
        const auto [quotient, remainder] = Integer::divide(left, right);
        REQUIRE((quotient == Integer::divide(large_left, large_right).first));
        REQUIRE(is_scaled(remainder, Integer::divide(large_left, large_right).second));
    }
}

TEST_CASE("Adding to an Integer leaves its copies alone") {
    Integer value = Integer::power(10, 30);
    const Integer copy = value;
    value += 1;
    value += value;
    CHECK(copy.to_string() == "1000000000000000000000000000000");
    CHECK(value.to_string() == "2000000000000000000000000000002");
}

TEST_CASE("Integer reads decimal text and nothing else") {
    CHECK(Integer::parse("+0000000000000000000000010")->to_string() == "10");
    for (const char* text : {"", "-", "1 ", "0x1", "1.0", "--1"}) CHECK_FALSE(Integer::parse(text).has_value());
}

TEST_CASE("Integer converts to and from doubles and bytes") {
    CHECK(Integer::from_double(-1e20).to_string() == "-100000000000000000000");
    CHECK((Integer::power(2, 80) - 1).to_double() == 0x1p80);
    CHECK(std::isinf(Integer::power(2, 1024).to_double()));
    CHECK(Integer::from_bytes("AB").to_string() == "16961");
}

TEST_CASE("Large integers count towards the memory limit") {
    Meter meter(Limits{.max_memory_bytes = 1 << 20});
    const Meter::Scope scope(&meter);
    CHECK_THROWS_AS(Integer::power(3, 100'000'000), Error);
    CHECK(meter.memory_used() == 0);
}

} // namespace
} // namespace esokit
