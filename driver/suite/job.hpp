#pragma once

#include "driver/suite/files/discovery.hpp"
#include "driver/suite/runner.hpp"
#include "tools/suite/judge.hpp"

#include <optional>
#include <string>
#include <vector>

namespace esokit::suite {

// One case on one program.
struct Job {
    const TestFile* file;
    const TestCase* test;
    std::string program;
    const Language* language;
    // The program's path, the case's number if the file has several, and the file if the program is not its own.
    std::string name;

    // `FILE.test:LINE`, which `esokit test` takes as a path.
    std::string place() const;
    bool has_named_program() const { return file->programs.empty(); }
    // What it is scored under: the folder of its file, or the program that --program named.
    std::string section() const;
};

// In the order of the files, and within each the order of the cases. The programs that are `named` run the files that
// have none.
std::vector<Job> jobs_of(const std::vector<TestFile>& files, const std::vector<std::string>& named);

// The case on this program, as it can be run from any folder. A dialect of the case replaces the quirks.
Invocation invocation_for(const TestFile& file, const TestCase& test, const std::string& program,
                          const Language& language, const QuirkSet& quirks);

enum class Verdict { Passed, Updated, Failed, FailedAsExpected, Skipped };

constexpr bool is_failure(Verdict verdict) {
    return verdict == Verdict::Failed || verdict == Verdict::FailedAsExpected;
}

struct CaseResult {
    Verdict verdict = Verdict::Passed;
    Judgement judgement;
    std::string skip_reason;
    Trial trial;

    // Whether --update has made a case that expected success expect a failure.
    bool now_expects_failure(const TestCase& test) const {
        return verdict == Verdict::Updated && !test.ending.is_failure() && trial.status != 0;
    }
};

struct RunSettings {
    QuirkSet quirks;
    bool strict = false;
    bool update = false;
    double timeout_seconds = 10;
};

// Runs and judges single jobs, from any number of threads.
class JobRunner {
public:
    JobRunner(Runner runner, RunSettings settings);

    CaseResult run(const Job& job, const Check& check) const;
    // A shell command that runs the job's program on its input.
    std::string command_line(const Job& job) const;
    Subject subject() const;

private:
    Invocation invocation_of(const Job& job) const;

    Runner runner_;
    RunSettings settings_;
};

} // namespace esokit::suite
