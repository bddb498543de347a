#pragma once

#include "driver/suite/job.hpp"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace esokit::suite {

struct Score {
    std::size_t passed = 0;
    std::size_t run = 0;
    std::size_t skipped = 0;
};

struct Tally {
    std::size_t passed = 0; // The updated and the relaxed included.
    std::size_t failed = 0;
    std::size_t failed_as_expected = 0;
    std::size_t skipped = 0;
    std::size_t updated = 0;
    std::size_t relaxed = 0;
    std::vector<std::string> new_failures; // Of each case that now expects a failure, its place and its error.
    std::map<std::string, std::size_t> skip_reasons;
    std::map<std::string, Score> sections;
    double seconds = 0;

    void add(const Job& job, const CaseResult& result);
    Score total() const { return {passed, passed + failed + failed_as_expected, skipped}; }
    // What was skipped, relaxed and updated, then `N passed, N failed`.
    std::string summary() const;
};

struct ReportedCase {
    const Job& job;
    const CaseResult& result;
    // For a failure, two shell commands: one that repeats the case, and one that runs its program alone.
    std::string repeat_command;
    std::string run_command;

    // The faults, on one line.
    std::string message() const;
    // The faults, the diff, standard error and the commands.
    std::string details(bool colour = false) const;
};

// Each function gives the next piece of the report. Cases come in the order of their jobs.
class Report {
public:
    virtual ~Report() = default;
    virtual std::string begin(std::size_t /*count*/) { return {}; }
    virtual std::string add(const ReportedCase& reported) = 0;
    virtual std::string end(const Tally& tally) = 0;
};

std::unique_ptr<Report> make_text_report(bool colour, bool verbose);
std::unique_ptr<Report> make_tap_report();
std::unique_ptr<Report> make_junit_report();
std::unique_ptr<Report> make_json_report();
// It takes one session for each title, in turn.
std::unique_ptr<Report> make_html_report(const std::vector<std::string>& titles);

} // namespace esokit::suite
