#pragma once

#include "driver/compare/spool.hpp"
#include "driver/suite/job.hpp"
#include "driver/suite/scratch_folder.hpp"
#include "tools/compare/agreement.hpp"

#include <memory>
#include <optional>
#include <string>

namespace esokit::compare {

// How much of an input, an output or a standard error is kept to be shown.
constexpr std::size_t kept_bytes = 4096;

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
    suite::Trial trial = {};        // It has only the start of each stream.
    std::uint64_t output_bytes = 0;
    std::optional<Spool> output = {}; // All of it, if the trial has less, for as long as it may be compared.
    Result::End end = Result::End::Exited;
    bool has_usage = false; // Its processor time and peak memory are known: it was a process, and was not stopped.
    bool has_filled_output = false; // It printed all that the user's --max-output allows, and was stopped there.
    std::optional<StepCount> steps = {};

    bool is_foreign() const { return !quirks; }
    bool has_finished() const { return trial.end == suite::Trial::End::Exited; }
    bool has_succeeded() const { return has_finished() && trial.status == 0; }
};

Comparison compare_runs(const Run& left, const Run& right);

// What is compared, on whichever input.
struct Lineup {
    std::vector<ProgramFile> programs;
    Options options;
    suite::Runner esokit;
    std::optional<suite::Runner> other = {};
    std::string other_command = {};
    // Starting a process costs far more than a short run, so with many inputs a run is first tried in this one.
    // That is only for sandboxed runs, which have no effects and so can be given up and repeated.
    bool tries_in_process = false;
};

// Runs programs one at a time, so that none slows another, all on the same input and under the same limits.
class Bench {
public:
    // With a case, each run has that case's words and a scratch folder. Without, it is in the current folder.
    Bench(const Lineup& lineup, Spool input, suite::Check check, const suite::TestFile* file = nullptr,
          const suite::TestCase* test = nullptr);

    const Lineup& lineup() const { return lineup_; }
    // Those of the options, unless the case has a dialect.
    QuirkSet chosen_quirks() const;

    // Without quirks, it is the other implementation that runs it.
    Run run(std::string label, const ProgramFile& program, std::optional<QuirkSet> quirks) const;
    // Runs the program again, in this process, since counting turns the optimisations off and would spoil the times.
    std::optional<StepCount> count_steps(const Run& run) const;

private:
    suite::Invocation invocation_of(const Run& run) const;
    // Nothing for a case whose flags or further files only a command line can take.
    std::optional<Options> options_for(const suite::Invocation& invocation) const;
    std::unique_ptr<suite::ScratchFolder> make_folder() const;
    // Nothing unless the run is short in time, memory and output.
    std::optional<suite::Trial> try_in_process(const Run& run) const;
    void run_as_child(Run& run) const;

    const Lineup& lineup_;
    Spool input_;
    suite::Check check_;
    const suite::TestFile* file_;
    const suite::TestCase* test_;
    suite::TrialLimits limits_;
    std::unique_ptr<suite::ScratchFolder> shared_folder_; // For the runs in this process, which cannot change it.
};

} // namespace esokit::compare
