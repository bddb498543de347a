#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/generated_programs.hpp"
#include "tests/unit/shtriped/loop_generator.hpp"
#include "tests/unit/shtriped/optimised_run.hpp"
#include "tests/unit/shtriped/workload_grammars.hpp"

#include <functional>

namespace esokit::testing {
namespace {

// In how many programs each thing happened.
struct Coverage {
    std::uint64_t compared = 0, skipped = 0, summarised = 0, specialized = 0, failed = 0;
};

// ESOKIT_PROGRAMS sets how many programs are compared, and ESOKIT_SEED the seed of the first. One that takes too many
// steps is passed over and not counted.
Coverage compare_with_stepwise(std::uint64_t usual_count, const std::function<Sample(std::uint64_t)>& write,
                               const std::function<shtriped::Tuning(std::uint64_t)>& tuning = eager_tuning) {
    const std::uint64_t wanted = number_from_environment("ESOKIT_PROGRAMS", usual_count);
    Coverage coverage;
    for (std::uint64_t seed = number_from_environment("ESOKIT_SEED", 1); coverage.compared < wanted; ++seed) {
        const Sample sample = write(seed);
        Limits limits;
        if (seed % 16 == 0) limits.max_depth = 3 + seed / 16 % 8;
        if (seed % 16 == 1) limits.max_depth = shtriped::Specializer::depth_margin + seed / 16 % 8;
        if (seed % 16 == 2) limits.max_output_bytes = seed / 16 % 64;
        Limits bounded = limits;
        bounded.max_steps = 300'000;
        const Ran stepwise = run_program(shtriped::language(), sample.source, sample.input,
                                         {.optimize = false, .load_stdlib = sample.needs_library}, {.limits = bounded});
        if (contains(stepwise.errors, "--max-steps")) continue;

        const OptimisedRun optimised = run_optimised(sample, tuning(seed), limits);
        INFO("seed " << seed << '\n' << sample.source << "input:\n" << sample.input);
        REQUIRE(optimised.ran.output == stepwise.output);
        REQUIRE(optimised.ran.errors == stepwise.errors);
        REQUIRE(optimised.ran.status == stepwise.status);
        ++coverage.compared;
        coverage.skipped += optimised.statistics.skips > 0 ? 1 : 0;
        coverage.summarised += optimised.statistics.summarised_calls > 0 ? 1 : 0;
        coverage.specialized += optimised.statistics.specialized_iterations > 0 ? 1 : 0;
        coverage.failed += stepwise.status != 0 ? 1 : 0;
    }
    if (std::getenv("ESOKIT_PROGRAMS") != nullptr)
        WARN(coverage.compared << " programs: " << coverage.skipped << " skipped loops, " << coverage.summarised
                               << " used summaries, " << coverage.specialized << " looped in specialized code, "
                               << coverage.failed << " ended in an error");
    return coverage;
}

Sample derived_from(const Grammar& grammar, std::uint64_t seed) {
    Random random(seed);
    Derivation derived = grammar.derive(random, every_feature);
    return {std::move(derived.source), std::move(derived.input), true};
}

std::uint64_t skips_and_iterations(const OptimisedRun& run) {
    return run.statistics.skips + run.statistics.specialized_iterations;
}

} // namespace

TEST_CASE("Nested loops give the same result optimised and stepwise", "[optimised]") {
    const auto write = [](std::uint64_t seed) { return LoopGenerator(seed).generate(); };
    const auto tuning = [](std::uint64_t seed) { return seed % 3 == 0 ? eager_tuning(seed / 3) : shtriped::Tuning(); };
    const Coverage coverage = compare_with_stepwise(300, write, tuning);
    CHECK(coverage.skipped >= coverage.compared / 3);
}

TEST_CASE("Busy programs give the same result specialized and stepwise", "[optimised]") {
    const Grammar grammar(busy_programs, " ");
    const Coverage coverage =
        compare_with_stepwise(100, [&](std::uint64_t seed) { return derived_from(grammar, seed); });
    CHECK(coverage.specialized >= coverage.compared / 2);
    CHECK(coverage.failed <= coverage.compared * 2 / 3);
}

TEST_CASE("A program's own arithmetic gives the same result summarised and stepwise", "[optimised]") {
    const Grammar grammar(arithmetic_programs, " ");
    const Coverage coverage =
        compare_with_stepwise(50, [&](std::uint64_t seed) { return derived_from(grammar, seed); });
    CHECK(coverage.summarised >= coverage.compared / 2);
}

TEST_CASE("General programs give the same result with every optimisation eager", "[optimised]") {
    compare_with_stepwise(200, [](std::uint64_t seed) { return shtriped::language().generator().write(seed).sample; });
}

TEST_CASE("Integers of any size give the same result specialized and interpreted", "[optimised]") {
    const Grammar grammar(wide_programs, " ");
    const std::uint64_t first = number_from_environment("ESOKIT_SEED", 1);
    const std::uint64_t count = number_from_environment("ESOKIT_PROGRAMS", 50);
    std::uint64_t specialized = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const Sample sample = derived_from(grammar, seed);
        INFO("seed " << seed << '\n' << sample.source << "input:\n" << sample.input);
        const Limits limits{.max_depth = 1000};
        const OptimisedRun interpreted =
            run_optimised(sample, {.calls_before_summary = 1, .calls_before_specializing = INT64_MAX}, limits);
        const OptimisedRun eager = run_optimised(sample, eager_tuning(seed), limits);
        REQUIRE(eager.ran == interpreted.ran);
        REQUIRE(eager.ran.status != 4);
        specialized += eager.statistics.specialized_iterations > 10 ? 1 : 0;
    }
    CHECK(specialized >= count / 2);
}

TEST_CASE("Specialized code keeps running with big integers, and frees them") {
    const std::string source = "e seed\ni seed\ne modulus\n^ 2 64 modulus\ne factor\n^ 3 39 factor\n"
                               "step\n * seed factor seed\n % seed modulus seed\n"
                               "^ 10 5 x\n' step x\n. seed\n";
    std::uint64_t expected = 1;
    for (int step = 0; step < 39 * 100'000; ++step) expected *= 3;
    const OptimisedRun run = run_optimised({source, {}, true}, {}, {.max_memory_bytes = 3 << 20});
    CHECK(run.ran == Ran{0, std::to_string(expected) + '\n', ""});
    CHECK(run.statistics.specialized_iterations > 80'000);
}

TEST_CASE("Arithmetic is summarised by what it does, and holds for any size") {
    // None of these is written as the library's is.
    const std::string functions = "times f n\n d n\n f\n times f n\n"
                                  "sum a b\n up\n  i a\n times up b\n h a\n"
                                  "product a b\n e c\n more\n  sum c a c\n times more b\n h c\n"
                                  "third a b\n e q\n count\n  d a\n  d a\n  d a\n  i q\n  count\n count\n h q\n"
                                  "e x\nt x\ne y\nt y\ne z\n";
    const std::pair<std::string, std::string> cases[] = {{"sum", "1000000000000000000000000000007"},
                                                         {"product", "7000000000000000000000000000000"},
                                                         {"third", "333333333333333333333333333333"}};
    for (const auto& [name, expected] : cases) {
        const OptimisedRun run =
            run_optimised({functions + name + " x y z\np z\n", "1000000000000000000000000000000\n7\n"}, eager_tuning());
        CHECK(run.ran == Ran{0, expected, ""});
        CHECK(run.statistics.summarised_calls == 1);
        CHECK(skips_and_iterations(run) == 0);
    }
}

TEST_CASE("Specialized arithmetic goes on past the size of a word") {
    const std::string source = "e product\ni product\ne sum\n"
                               "step n\n * product 3 product\n + sum product sum\n + sum sum n\n p n\n _\n"
                               "\" step 45\n";
    std::string expected;
    Integer product = 1, sum;
    for (int step = 0; step < 45; ++step) {
        product *= 3;
        sum += product;
        expected += (sum + sum).to_string() + ' ';
    }
    const OptimisedRun run = run_optimised({source, {}, true}, eager_tuning());
    CHECK(run.ran == Ran{0, expected, ""});
    CHECK(run.statistics.specialized_iterations > 30);
}

TEST_CASE("Recursion in specialized code meets the depth limit, or an error, with the interpreter's chain of calls") {
    const std::string source = "down n\n deeper\n  d n\n  down n\n  e done\n wrong\n  i deeper\n e next\n"
                               " ? n deeper wrong next\n next\n e done\n* 30 00 x\ndown x\n";
    for (const std::uint64_t depth : {100, 5999, 6000, 6001, 6002, 6003, 10'000}) {
        const OptimisedRun run = run_optimised({source, {}, true}, eager_tuning(), {.max_depth = depth});
        CHECK(run.statistics.specialized_iterations > 0);
        CHECK(run.ran == run_program(shtriped::language(), source, {}, {.optimize = false, .load_stdlib = true},
                                     {.limits = {.max_depth = depth}}));
    }
}

TEST_CASE("Closures that specialized code makes survive collection, and their garbage is freed") {
    const std::string source = "link next value\n cell\n  + total value total\n  = next\n"
                               "e total\ne list\n"
                               "build n\n link list n list\n"
                               "walk\n list list\n"
                               "round\n \" build 00\n ' walk 00\n"
                               "* 20 00 x\n' round x\n. total\n";
    const OptimisedRun run = run_optimised({source, {}, true}, {}, {.max_memory_bytes = 6 << 20});
    CHECK(run.ran == Ran{0, "9900000\n", ""});
    CHECK(run.statistics.specialized_iterations > 100'000);
}

TEST_CASE("The timeout holds in specialized code") {
    const std::string source = "spin x\n * x x x\n % x 97 x\n + x 5 x\n s 0\n spin x\nspin 3\n";
    // The first specialized turn never ends, so the interpreter cannot be what stops the run.
    const shtriped::Tuning tuning{.calls_before_specializing = 0, .shortest_specialized_turn = INT64_MAX / 4};
    require_timeout([&](const Limits& limits) {
        const OptimisedRun run = run_optimised({source, {}, true}, tuning, limits);
        return TimedRun{run.ran, run.statistics.specialized_iterations > 10'000};
    });
}

} // namespace esokit::testing
