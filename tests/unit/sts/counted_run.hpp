#pragma once

#include "sts/language.hpp"
#include "sts/vm/evaluator.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::sts {

// A sandboxed run, and how far it reached the optimisations.
struct CountedRun {
    testing::Ran ran;
    Evaluator::Statistics statistics;
    std::size_t tables;
    std::size_t shapes;
    std::size_t frames; // Where it was stopped.
};

inline CountedRun run_counted(std::string_view program, const Options& options, const Limits& limits) {
    testing::TestHost test("", {.limits = limits, .sandbox = true});
    const SourcePtr files[] = {testing::program_source(language(), program)};
    Evaluator machine(test.host, options);
    const Outcome outcome = execute(machine, files);
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    return {{outcome.status, test.output.take(), test.errors.take() + message},
            machine.statistics(),
            machine.store().table_count(),
            machine.store().shape_count(),
            machine.frame_count()};
}

} // namespace esokit::sts
