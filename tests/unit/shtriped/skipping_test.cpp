#include "shtriped/language.hpp"
#include "shtriped/vm/evaluator.hpp"
#include "shtriped/vm/skipping/bound.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"
#include "tests/unit/shtriped/loop_generator.hpp"

#include <cstdlib>

namespace esokit::testing {
namespace {

using shtriped::Bound;
using shtriped::Polynomial;

std::uint64_t setting(const char* variable, std::uint64_t otherwise) {
    const char* text = std::getenv(variable);
    return text != nullptr ? std::stoull(text) : otherwise;
}

struct Skipped {
    Ran ran;
    std::uint64_t skips;
};

Skipped run_counting_skips(const std::string& source, const std::string& input, HostSettings settings = {}) {
    TestHost test(input, std::move(settings));
    const SourcePtr files[] = {program_source(shtriped::language(), source)};
    shtriped::Evaluator machine(test.host, {});
    const Outcome outcome = execute(machine, files);
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    return {{outcome.status, test.output.take(), message}, machine.skip_count()};
}

Polynomial random_polynomial_in_round(std::mt19937& random) {
    Polynomial polynomial = static_cast<std::int64_t>(random() % 5) - 2;
    for (auto roots = random() % 5; roots > 0; --roots)
        polynomial = polynomial * (Polynomial::of(shtriped::round_symbol) - static_cast<std::int64_t>(random() % 60));
    return polynomial + static_cast<std::int64_t>(random() % 200);
}

Integer value_at(const Polynomial& in_round, const Integer& round) {
    return in_round.evaluate(std::array<Integer, 2>{0, round});
}

} // namespace

// ESOKIT_LOOP_PROGRAMS sets how many programs are compared, and ESOKIT_LOOP_SEED the seed of the first.
TEST_CASE("Skipping never changes a generated program's output, error or status", "[loops]") {
    const std::uint64_t wanted = setting("ESOKIT_LOOP_PROGRAMS", 400);
    std::uint64_t compared = 0, skipping = 0, failing = 0;
    for (std::uint64_t seed = setting("ESOKIT_LOOP_SEED", 1); compared < wanted; ++seed) {
        const GeneratedProgram program = LoopGenerator(seed).generate();
        HostSettings settings;
        if (seed % 8 == 0) settings.limits.max_depth = 3 + seed / 8 % 8;
        HostSettings bounded = settings;
        bounded.limits.max_steps = 400'000;
        const Ran plain =
            run_program(shtriped::language(), program.source, program.input, {.optimize = false}, bounded);
        if (contains(plain.errors, "--max-steps")) continue;

        settings.limits.timeout_seconds = 60; // A wrong skip may never end.
        const Skipped skipped = run_counting_skips(program.source, program.input, settings);
        INFO("seed " << seed << "\n" << program.source << "input:\n" << program.input);
        REQUIRE(plain.status != 3);
        REQUIRE(skipped.ran.output == plain.output);
        REQUIRE(skipped.ran.errors == plain.errors);
        REQUIRE(skipped.ran.status == plain.status);
        ++compared;
        skipping += skipped.skips > 0 ? 1 : 0;
        failing += plain.status != 0 ? 1 : 0;
    }
    if (std::getenv("ESOKIT_LOOP_PROGRAMS") != nullptr)
        WARN(compared << " programs compared: " << skipping << " skipped loops, " << failing << " ended in an error");
    CHECK(skipping >= compared / 3);
}

TEST_CASE("A loop that is proved endless keeps running") {
    HostSettings settings;
    settings.limits.timeout_seconds = 0.05;
    const Skipped skipped = run_counting_skips("e x\np x\nloop\n i x\n loop\nloop\np x\n", "", settings);
    CHECK(skipped.ran.status == 4);
    CHECK(skipped.ran.output == "0");
    CHECK(skipped.skips == 0);
}

TEST_CASE("A rule is not used where its rounds would pass the depth limit") {
    // Only the rounds after the first call `deep`. The second loop runs two calls deeper than the one that was proved.
    const std::string source = "e n\nt n\ne z\ndeep\n i z\nmaybe c\n d c\n deep\n e done\n"
                               "loop n c\n d n\n maybe c\n e one\n i one\n loop n one\n"
                               "start\n e zero\n loop n zero\ninner\n start\n e done\n"
                               "start\np z\ninner\np z\n";
    HostSettings settings;
    settings.limits.max_depth = 3;
    const Skipped skipped = run_counting_skips(source, "1000\n", settings);
    CHECK(skipped.skips > 0);
    CHECK(skipped.ran.status == 4);
    CHECK(skipped.ran == run_program(shtriped::language(), source, "1000\n", {.optimize = false}, settings));
}

TEST_CASE("A polynomial's sum agrees with adding its values up") {
    std::mt19937 random(1);
    for (int trial = 0; trial < 100; ++trial) {
        const Polynomial polynomial = random_polynomial_in_round(random);
        const Polynomial sum = polynomial.summed();
        Integer total;
        for (std::int64_t round = 0; round < 10; ++round) {
            REQUIRE(value_at(sum, round) == total);
            total += value_at(polynomial, round);
        }
    }
}

TEST_CASE("A bound's extent and its certificates never cover a negative value") {
    std::mt19937 random(2);
    const std::array<Integer, 2> values{};
    for (int trial = 0; trial < 300; ++trial) {
        const Polynomial polynomial = random_polynomial_in_round(random);
        const Bound bound = Bound::of(polynomial);
        const Integer extent = bound.extent(values).value_or(1000);
        bool has_held = true;
        for (std::int64_t round = 0; round < 80; ++round) {
            has_held &= value_at(polynomial, round) >= 0;
            const bool is_certified = std::ranges::all_of(
                bound.certificate(round, values), [&](const Polynomial& part) { return part.evaluate(values) >= 0; });
            REQUIRE((is_certified || round >= extent));
            REQUIRE((has_held || !is_certified));
        }
        REQUIRE(extent.is_zero() == (value_at(polynomial, 0) < 0));
    }
}

TEST_CASE("A curved bound ends exactly where it turns negative") {
    const Polynomial round = Polynomial::of(shtriped::round_symbol);
    for (std::int64_t limit = 0; limit < 200; ++limit) {
        std::int64_t rounds = 0;
        while (rounds * rounds <= limit) ++rounds;
        REQUIRE(Bound::of(limit - round * round).extent(std::array<Integer, 2>{}) == rounds);
    }
}

} // namespace esokit::testing
