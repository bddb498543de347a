#pragma once

#include "driver/suite/expected_failures.hpp"
#include "driver/suite/progress_line.hpp"
#include "driver/suite/reports/report.hpp"

#include <chrono>
#include <mutex>
#include <span>

namespace esokit::suite {

struct SessionSettings {
    Runner runner;
    RunSettings run;
    std::size_t threads = 1;
    // `esokit test` and the options that bear on a single case.
    std::vector<std::string> repeat_words;
    ExpectedFailures* expected_failures = nullptr;
};

// Runs jobs in parallel, and prints their report in order as each file's cases are done.
class Session {
public:
    Session(std::span<const Job> jobs, const SessionSettings& settings, Report& report);

    // Ctrl-C ends the children and comes out as an Error.
    Tally run();

private:
    using Clock = std::chrono::steady_clock;

    void finish(std::size_t index, CaseResult result);
    void report_finished_files();
    void report_case(std::size_t index);
    void write(std::string_view text);
    void show_progress(const Job& job);

    std::span<const Job> jobs_;
    const SessionSettings& settings_;
    const JobRunner runner_;
    Report& report_;

    std::mutex mutex_; // Guards all below, and the two output streams.
    std::vector<CaseResult> results_;
    std::vector<bool> is_done_;
    std::size_t done_ = 0;
    std::size_t failures_ = 0;
    std::size_t unbroken_ = 0; // All jobs before this one are done.
    std::size_t reported_ = 0;
    Tally tally_;
    ProgressLine progress_;
};

} // namespace esokit::suite
