#pragma once

#include "common/language.hpp"
#include "driver/compare/spool.hpp"
#include "driver/suite/foreign_command.hpp"
#include "driver/suite/runner.hpp"
#include "tools/compare/agreement.hpp"

#include <optional>
#include <string>

namespace esokit::compare {

struct ProgramFile {
    std::string path;
    const Language* language;
    std::uint64_t bytes;
    std::size_t lines;
};

struct StepCount {
    std::uint64_t steps;
    bool is_complete; // Otherwise the count was cut off, and is a lower bound.
};

// One row of a comparison.
struct Run {
    std::string label;
    const ProgramFile* program;
    std::optional<QuirkSet> quirks; // Unset for another implementation.
    suite::Trial trial = {};        // Its output is in `output`.
    Spool output = {};
    Result::End end = Result::End::Exited;
    bool has_filled_output = false; // It printed all that the user's --max-output allows, and was stopped there.
    std::optional<StepCount> steps = {};

    bool is_foreign() const { return !quirks; }
    bool has_finished() const { return trial.end == suite::Trial::End::Exited; }
};

Comparison compare_runs(const Run& left, const Run& right);

// Runs programs one at a time, so that none slows another, all on the same input and under the same limits.
class Runner {
public:
    Runner(Options options, HostSettings settings, Spool input);

    Run run(std::string label, const ProgramFile& program, const QuirkSet& quirks) const;
    Run run_foreign(std::string label, const ProgramFile& program, const suite::ForeignCommand& command) const;
    // Runs the program again, in this process, since counting turns the optimisations off and would spoil the times.
    StepCount count_steps(const Run& run) const;

    const suite::TrialLimits& limits() const { return limits_; }
    const QuirkSet& chosen_quirks() const { return options_.quirks; }

private:
    void start(Run& run, std::vector<std::string> words) const;

    Options options_;
    HostSettings settings_;
    Spool input_;
    suite::TrialLimits limits_;
};

} // namespace esokit::compare
