#include "common/integer.hpp"
#include "shtriped/language.hpp"
#include "shtriped/library/transfer.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::testing {
namespace {

Integer digit_count(Integer number, const Integer& base) {
    if (base < 2) return number * base;
    Integer digits = 1;
    for (; number >= base; digits += 1) number = Integer::divide(number, base).first;
    return digits;
}

Integer expected_of(char function, const Integer& x, const Integer& y) {
    switch (function) {
    case '+': return x + y;
    case '-': return x < y ? y - x : x - y;
    case '*': return x * y;
    case '/': return y == 0 ? 0 : Integer::divide(x, y).first;
    case '%': return y == 0 ? 0 : Integer::divide(x, y).second;
    case '^': return x < 2 && y > 0 ? x : Integer::power(x, y.small());
    case '$': return digit_count(x, y);
    case '~': return x == y;
    case '#': return x != y;
    case '<': return x < y;
    case '>': return x > y;
    case '{': return x <= y;
    case '}': return x >= y;
    case '(': return std::min(x, y);
    case ')': return std::max(x, y);
    case '&': return x > 0 ? y : 0;
    default: return x > 0 ? x : y;
    }
}

} // namespace

TEST_CASE("The library's arithmetic finishes for arguments of every size and shape") {
    const Integer huge = Integer::power(7, 150);
    const Integer values[] = {0, 1, 2, 3, 10, 97, Integer::power(2, 62), huge - 1, huge, huge * 3 + 1, huge * huge};
    HostSettings settings;
    settings.limits.timeout_seconds = 60;
    for (const char function : std::string_view("+-*/%^$~#<>{}()&|")) {
        std::string source, input, expected;
        for (const Integer& x : values) {
            for (const Integer& y : values) {
                if (function == '^' && x > 1 && y > 97) continue;
                source.append("t x\nt y\n").append(1, function).append(" x y z\n. z\n");
                input += x.to_string() + '\n' + y.to_string() + '\n';
                expected += expected_of(function, x, y).to_string() + '\n';
            }
        }
        INFO(function);
        CHECK(run_program(shtriped::language(), source, input, {.load_stdlib = true}, settings).output == expected);
    }
}

TEST_CASE("Strings are numbered in order, with no gap") {
    std::string previous;
    for (std::int64_t number = 1; number < 21'000; ++number) {
        const std::string text(shtriped::string_of(number));
        REQUIRE(std::pair(previous.size(), previous) < std::pair(text.size(), text));
        REQUIRE(shtriped::number_of(text) == number);
        previous = text;
    }
}

TEST_CASE("A million characters pass through r, p, t and s") {
    std::mt19937 random(3);
    std::string text(1'000'000, ' ');
    for (char& character : text) character = static_cast<char>(' ' + random() % 95);
    const Ran number = run_program(shtriped::language(), "e x\nr x\np x\n", text);
    CHECK(number.output.size() >= 2 * text.size() - 1);
    const bool is_same = run_program(shtriped::language(), "e x\nt x\ns x\n", number.output).output == text;
    CHECK(is_same);
}

TEST_CASE("Trial division on the library counts 2262 primes below 20,000") {
    const std::string program = "e limit\nt limit\ne count\n"
                                "visit m\n d m\n d m\n + m 2 m\n e k\n = 2 k\n e prime\n i prime\n"
                                " more\n  e square\n  * k k square\n  { square m square\n  & square prime\n"
                                " try\n  e rest\n  % m k rest\n  : rest prime\n  i k\n"
                                " @ more try\n + count prime count\n"
                                "\" visit limit\np count\n";
    CHECK(run_program(shtriped::language(), program, "20000\n", {.load_stdlib = true}) == Ran{0, "2262", ""});
}

} // namespace esokit::testing
