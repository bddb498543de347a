#pragma once

#include "common/generator.hpp"
#include "shtriped/language.hpp"
#include "shtriped/vm/evaluator.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::testing {

struct OptimisedRun {
    Ran ran;
    shtriped::Evaluator::Statistics statistics;
    std::size_t frames; // Where it was stopped.
};

// Makes every optimisation set in at once. The turns' lengths vary with the seed, so the handovers fall anywhere.
inline shtriped::Tuning eager_tuning(std::uint64_t seed = 0) {
    constexpr std::int64_t lengths[] = {1000, 1, 2, 7, 30};
    const std::int64_t length = lengths[seed % std::size(lengths)];
    return {.calls_before_summary = 1,
            .calls_before_specializing = static_cast<std::int64_t>(seed % 7),
            .interpreted_turn = static_cast<std::int64_t>(1 + seed % 3),
            .shortest_specialized_turn = length,
            .longest_specialized_turn = 4 * length};
}

inline OptimisedRun run_optimised(const Sample& sample, const shtriped::Tuning& tuning = {}, Limits limits = {}) {
    if (!limits.timeout_seconds) limits.timeout_seconds = 60; // A wrong optimisation may never end.
    TestHost test(sample.input, {.limits = limits});
    const SourcePtr files[] = {program_source(shtriped::language(), sample.source)};
    shtriped::Evaluator machine(test.host, {.load_stdlib = sample.needs_library}, tuning);
    const Outcome outcome = execute(machine, files);
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    return {{outcome.status, test.output.take(), message}, machine.statistics(), machine.frame_count()};
}

} // namespace esokit::testing
