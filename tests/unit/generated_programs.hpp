#pragma once

// The properties that every language's generator, and the machine that runs its programs, must have.
// ESOKIT_PROGRAMS sets how many programs are compared, and ESOKIT_SEED the seed of the first.

#include "common/generator.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <cstdlib>

namespace esokit::testing {

inline std::uint64_t number_from_environment(const char* variable, std::uint64_t otherwise) {
    const char* text = std::getenv(variable);
    return text != nullptr ? std::strtoull(text, nullptr, 10) : otherwise;
}

// A stepped run is literal, and tells whether the program ends. Plain and optimised runs must match it, messages
// included, in both dialects.
inline void check_runs_agree(const Language& language, const Generator& generator) {
    const std::uint64_t count = number_from_environment("ESOKIT_PROGRAMS", 400);
    const std::uint64_t first = number_from_environment("ESOKIT_SEED", 1);
    std::uint64_t endless = 0, failing = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const Sample sample = generator.write(seed).sample;
        const auto run = [&](bool optimize, const Limits& limits) {
            const Options options{optimize, sample.needs_library, {.all = seed % 4 == 0}};
            return run_program(language, sample.source, sample.input, options, {.limits = limits, .sandbox = true});
        };
        const Ran stepped = run(false, {.max_steps = 200'000, .max_memory_bytes = 16 << 20});
        if (stepped.status == 4 && contains(stepped.errors, "limit")) {
            ++endless;
            continue;
        }
        failing += contains(stepped.errors, "error") ? 1 : 0;
        // A wrong optimisation may never end.
        const Ran optimised = run(true, {.timeout_seconds = 60}), plain = run(false, {.timeout_seconds = 60});
        if (optimised == stepped && plain == stepped && !contains(stepped.errors, "--sandbox")) continue;

        INFO("seed " << seed << '\n' << sample.source << "input:\n" << sample.input);
        for (const Ran& ran : {optimised, plain}) {
            REQUIRE(ran.output == stepped.output);
            REQUIRE(ran.errors == stepped.errors);
            REQUIRE(ran.status == stepped.status);
        }
        FAIL("the program asked for what the sandbox refuses: " << stepped.errors);
    }
    if (std::getenv("ESOKIT_PROGRAMS") != nullptr)
        WARN(count << " programs: " << endless << " passed a limit, " << failing << " ended in an error");
    CHECK(endless <= count / 25 + 2);
    CHECK(failing <= count / 3 + 2);
}

// Each feature is reached when it is asked for, and no other comes with it.
inline void check_features(const Generator& generator) {
    for (const Feature& feature : generator.features()) {
        INFO(feature.name);
        const std::string name[] = {std::string(feature.name)};
        const FeatureSet only = generator.select(name, {});
        FeatureSet used = 0;
        for (std::uint64_t seed = 0; seed < 200 && (seed < 5 || used != only); ++seed)
            used |= generator.write(seed, only).features;
        CHECK(used == only);
        CHECK((generator.select({}, name) & feature.bit) == 0);
    }
}

} // namespace esokit::testing
