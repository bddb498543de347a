#include "common/format.hpp"
#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/shtriped/optimised_run.hpp"

#include <bit>

namespace esokit::testing {
namespace {

OptimisedRun run_both_ways(const Sample& sample, const shtriped::Tuning& tuning) {
    INFO(sample.source.substr(0, 2000));
    OptimisedRun optimised = run_optimised(sample, tuning, {.timeout_seconds = ample_seconds});
    require_same(optimised.ran, run_program(shtriped::language(), sample.source, sample.input,
                                            {.optimize = false, .load_stdlib = sample.needs_library}));
    return optimised;
}

// Prints (x + y + z + 1 + (x > 0)) to this power for a few small arguments, which a plain run can count up to.
Sample power_of_sum(std::size_t degree) {
    std::string source = "f x y z\n e q\n e m\n + x y q\n + q z q\n i q\n : x m\n + q m q\n = q m\n";
    for (auto bit = std::bit_floor(degree) / 2; bit != 0; bit /= 2)
        source += (degree & bit) != 0 ? " * m m m\n * m q m\n" : " * m m m\n";
    return {source + "step k\n e w\n ~ k 7 w\n e zero\n / k 00 zero\n f zero w zero w\n p w\n _\n\" step 20\n", "",
            true};
}

// Each function calls the one before it. The first fails once `total` has been trashed.
Sample chain_of_calls(Random& random, std::size_t length, const std::string& parameters) {
    std::string source = "e total\nf0 " + parameters + "\n i total\n i x\n";
    for (std::size_t number = 1; number < length; ++number) {
        const std::string call = formatted("f{} {}", number - 1, parameters);
        source += formatted("f{} {}\n", number, parameters);
        switch (random.below(4)) {
        case 0: source += " i x\n " + call + '\n'; break;
        case 1: source += ' ' + call + " x\n i x\n"; break;
        case 2: source += " inner\n  i x\n  " + call + "\n inner x\n"; break;
        default: source += " e w\n " + call + " w\n i total\n i w\n";
        }
    }
    const std::string last = formatted("f{} {}", length - 1, parameters);
    return {source + "rounds n " + parameters + "\n d n\n " + last + " x\n p x\n rounds n " + parameters +
                "\ne x\ne a\ne b\ne c\ne n\nt n\nrounds n " + parameters + "\np total\nh total\nt n\nrounds n " +
                parameters + '\n',
            "6\n6\n"};
}

} // namespace

TEST_CASE("A polynomial of any degree gives one result, summarised, specialized and plain", "[extreme]") {
    std::uint64_t abandoned = 0;
    for (const std::size_t degree : {2, 7, 10, 11, 13}) {
        const OptimisedRun run = run_both_ways(power_of_sum(degree), eager_tuning());
        CHECK(contains(run.ran.output, formatted(" {} ", 1 << degree)));
        CHECK(run.statistics.specialized_iterations > 0);
        abandoned += run.statistics.abandoned_steps;
    }
    CHECK(abandoned > 0);
}

TEST_CASE("Long chains of calls give one result, and the same chain in an error", "[extreme]") {
    for_each_seed(4, [](Random& random) {
        // Only a function of few parameters can have a summary, and trying to prove thousands of them is slow.
        for (const bool is_provable : {false, true}) {
            const Sample sample = is_provable ? chain_of_calls(random, random.between(20, 60), "x")
                                              : chain_of_calls(random, random.between(1000, 2000), "x a b c");
            const OptimisedRun run = run_both_ways(sample, eager_tuning(5 * random.below(7)));
            CHECK(contains(run.ran.errors, "total"));
            CHECK(run.statistics.specialized_iterations > 0);
        }
    });
}

TEST_CASE("Functions on both sides of the specializer's limit on variables give one result", "[extreme]") {
    for_each_seed(8, [](Random& random) {
        const std::size_t count = random.between(120, 135);
        std::string source = "e total\nf n\n";
        for (std::size_t number = 0; number < count; ++number) source += formatted(" e v{0}\n i v{0}\n", number);
        source += " inner\n  p total\n";
        for (std::size_t number = 0; number < count; number += 1 + random.below(2))
            source += formatted("  d v{}\n  i total\n", number);
        source += " inner\n d n\n f n\n i total\nrounds n\n d n\n p n\n rounds n\ne n\nt n\nf n\nrounds n\n";
        CHECK(run_both_ways({source, "30\n"}, eager_tuning()).statistics.specialized_iterations > 0);
    });
}

TEST_CASE("An error and an endless loop come in the order of the text", "[extreme]") {
    for_each_seed(8, [](Random& random) {
        // Both go wrong only in the last round, when their argument is zero.
        const std::string functions = "count x y\n d x\n i y\n count x y\n"
                                      "spin x\n i x\n spin x\n"
                                      "unless_zero x otherwise\n e y\n count x y\n ? x ` otherwise y\n y\n"
                                      "broken\n i count\nendless\n spin 0\n"
                                      "fails x\n unless_zero x broken\nhangs x\n unless_zero x endless\n";
        const std::string rounds = formatted("* {} 20 n\nloop n\n", random.between(2, 9));
        const auto program = [&](const std::string& first, const std::string& second) {
            return Sample{functions + formatted("loop n\n d n\n {} n\n {} n\n p n\n loop n\n", first, second) + rounds,
                          "", true};
        };
        const shtriped::Tuning tuning = eager_tuning(5 * random.below(7));
        const OptimisedRun failed = run_both_ways(program("fails", "hangs"), tuning);
        CHECK(failed.ran.status == 1);
        CHECK(failed.statistics.specialized_iterations > 0);
        require_timeout([&](const Limits& limits) {
            const OptimisedRun run = run_optimised(program("hangs", "fails"), tuning, limits);
            return TimedRun{run.ran, run.statistics.specialized_iterations > 0 && run.ran.output.ends_with("4321")};
        });
    });
}

TEST_CASE("Huge integers do not keep specialized code from its timeout", "[extreme]") {
    // The lines run on the way back from a recursion. The first number is just small enough for specialized arithmetic.
    const std::pair<const char*, const char*> exponent_and_line = GENERATE(
        std::pair("16000", " * x y w\n"), std::pair("4000000", " ~ x y w\n"), std::pair("4000000", " < x y w\n"));
    const Sample sample{"e n\nt n\ne a\n^ 2 n a\ne b\n+ a 1 b\nd b\n"
                        "down n x y\n e w\n d n\n down n x y\n" +
                            repeated(exponent_and_line.second, 100) + " p n\nt n\ndown n a b\n",
                        exponent_and_line.first + std::string("\n100000\n"), true};
    require_timeout([&](const Limits& limits) {
        const OptimisedRun run = run_optimised(sample, {}, limits);
        return TimedRun{run.ran,
                        run.statistics.specialized_iterations > 50'000 && !run.ran.output.empty() && run.frames > 100};
    });
}

TEST_CASE("Each term of a polynomial on long integers polls the meter", "[extreme]") {
    const shtriped::Polynomial x = shtriped::Polynomial::of(shtriped::first_free_symbol);
    const std::array<Integer, 3> values{0, 0, Integer::power(3, 20'000)};
    for (const shtriped::Polynomial& polynomial : {x * x, x + 1}) {
        Meter meter(Limits{});
        const Meter::Scope scope(&meter);
        meter.interrupt();
        CHECK_THROWS_AS(polynomial.evaluate(values), Error);
    }
}

} // namespace esokit::testing
