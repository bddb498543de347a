#include "shtriped/vm/skipping/bound.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/shtriped/optimised_run.hpp"

#include <random>

namespace esokit::testing {
namespace {

using shtriped::Bound;
using shtriped::Polynomial;

Polynomial random_polynomial_in_iteration(std::mt19937& random) {
    Polynomial polynomial = static_cast<std::int64_t>(random() % 5) - 2;
    for (auto roots = random() % 5; roots > 0; --roots)
        polynomial =
            polynomial * (Polynomial::of(shtriped::iteration_symbol) - static_cast<std::int64_t>(random() % 60));
    return polynomial + static_cast<std::int64_t>(random() % 200);
}

Integer value_at(const Polynomial& in_iteration, const Integer& iteration) {
    return in_iteration.evaluate(std::array<Integer, 2>{0, iteration});
}

} // namespace

TEST_CASE("A loop that is proved endless keeps running") {
    require_timeout([](const Limits& limits) {
        const OptimisedRun run = run_optimised({"e x\np x\nloop\n i x\n loop\nloop\np x\n", ""}, {}, limits);
        const bool is_proved = run.statistics.loops_proved_endless > 0;
        if (is_proved) CHECK(run.ran.output == "0");
        CHECK(run.statistics.skips == 0);
        return TimedRun{run.ran, is_proved};
    });
}

TEST_CASE("A rule is not used where its iterations would pass the depth limit") {
    // Only the iterations after the first call `deep`. The second loop runs two calls deeper than the one that was
    // proved.
    const std::string source = "e n\nt n\ne z\ndeep\n i z\nmaybe c\n d c\n deep\n e done\n"
                               "loop n c\n d n\n maybe c\n e one\n i one\n loop n one\n"
                               "start\n e zero\n loop n zero\ninner\n start\n e done\n"
                               "start\np z\ninner\np z\n";
    HostSettings settings;
    settings.limits.max_depth = 3;
    const OptimisedRun skipped = run_optimised({source, "1000\n"}, {}, settings.limits);
    CHECK(skipped.statistics.skips > 0);
    CHECK(skipped.ran.status == 4);
    CHECK(skipped.ran == run_program(shtriped::language(), source, "1000\n", {.optimize = false}, settings));
}

TEST_CASE("A polynomial's sum agrees with adding its values up") {
    std::mt19937 random(1);
    for (int trial = 0; trial < 100; ++trial) {
        const Polynomial polynomial = random_polynomial_in_iteration(random);
        const Polynomial sum = polynomial.summed();
        Integer total;
        for (std::int64_t iteration = 0; iteration < 10; ++iteration) {
            REQUIRE(value_at(sum, iteration) == total);
            total += value_at(polynomial, iteration);
        }
    }
}

TEST_CASE("A bound's extent and its certificates never cover a negative value") {
    std::mt19937 random(2);
    const std::array<Integer, 2> values{};
    for (int trial = 0; trial < 300; ++trial) {
        const Polynomial polynomial = random_polynomial_in_iteration(random);
        const Bound bound = Bound::of(polynomial);
        const Integer extent = bound.extent(values).value_or(1000);
        bool has_held = true;
        for (std::int64_t iteration = 0; iteration < 80; ++iteration) {
            has_held &= value_at(polynomial, iteration) >= 0;
            const bool is_certified =
                std::ranges::all_of(bound.certificate(iteration, values),
                                    [&](const Polynomial& part) { return part.evaluate(values) >= 0; });
            REQUIRE((is_certified || iteration >= extent));
            REQUIRE((has_held || !is_certified));
        }
        REQUIRE(extent.is_zero() == (value_at(polynomial, 0) < 0));
    }
}

TEST_CASE("A curved bound ends exactly where it turns negative") {
    const Polynomial iteration = Polynomial::of(shtriped::iteration_symbol);
    for (std::int64_t limit = 0; limit < 200; ++limit) {
        std::int64_t iterations = 0;
        while (iterations * iterations <= limit) ++iterations;
        REQUIRE(Bound::of(limit - iteration * iteration).extent(std::array<Integer, 2>{}) == iterations);
    }
}

} // namespace esokit::testing
