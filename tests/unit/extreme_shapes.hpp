#pragma once

// The generators write small programs, which never meet an optimiser's limits. Each language's extreme_test.cpp writes
// the programs that do: with thousands of functions, huge operands, or an error beside a loop that never ends.

#include "common/generator/random.hpp"
#include "tests/unit/generated_programs.hpp"

#include <functional>

namespace esokit::testing {

// For a run that should end. A wrong optimisation may not let it.
constexpr double ample_seconds = 120;

inline void for_each_seed(std::uint64_t usual_count, const std::function<void(Random&)>& check) {
    const std::uint64_t first = number_from_environment("ESOKIT_SEED", 1);
    const std::uint64_t count = number_from_environment("ESOKIT_PROGRAMS", usual_count);
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        INFO("seed " << seed);
        Random random(seed);
        check(random);
    }
}

inline std::string any_of(Random& random, std::initializer_list<std::string_view> choices) {
    return std::string(choices.begin()[random.below(choices.size())]);
}

inline std::string repeated(std::string_view part, std::size_t count) {
    std::string text;
    while (count-- > 0) text += part;
    return text;
}

inline void require_same(const Ran& optimised, const Ran& plain) {
    REQUIRE(optimised.errors == plain.errors);
    REQUIRE(optimised.output == plain.output);
    REQUIRE(optimised.status == plain.status);
}

struct TimedRun {
    Ran ran;
    bool has_reached_goal; // It was stopped in the code under test.
};

// For a program that would run for minutes at least. The timeout doubles until the program gets as far as it should,
// so a slow machine only makes the test slower.
inline void require_timeout(const std::function<TimedRun(const Limits&)>& run) {
    for (double seconds = 0.03;; seconds *= 2) {
        const TimedRun timed = run({.timeout_seconds = seconds});
        INFO(timed.ran.errors);
        REQUIRE(timed.ran.status == 4);
        REQUIRE(contains(timed.ran.errors, "--timeout"));
        if (timed.has_reached_goal) return;
        REQUIRE(seconds < ample_seconds);
    }
}

} // namespace esokit::testing
