#pragma once

#include "common/machine.hpp"
#include "driver/suite/files/discovery.hpp"
#include "driver/suite/foreign_command.hpp"
#include "driver/suite/forwarded_flags.hpp"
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
    std::string name; // The program's path, and the case's number if the file has several.

    // `FILE.test:LINE`, which `esokit test` takes as a path.
    std::string place() const;
    // The folder of its file.
    std::string section() const;
};

// In the order of the files, and within each the order of the cases.
std::vector<Job> jobs_of(const std::vector<TestFile>& files);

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
    Options options;
    HostSettings host;
    std::optional<ForeignCommand> against;
    ForwardedFlags forwarded;
    bool strict = false;
    bool update = false;
    double timeout_seconds = 10;
};

// Runs single jobs, from any number of threads.
class JobRunner {
public:
    explicit JobRunner(RunSettings settings);

    CaseResult run(const Job& job, const std::function<void()>& check) const;
    // A shell command that runs the job's program on its input.
    std::string command_line(const Job& job) const;
    Subject subject() const;

private:
    std::string absolute(const std::string& path) const;
    std::vector<std::string> located(const Job& job, std::vector<std::string> words) const;
    std::vector<std::string> arguments_for(const Job& job) const;
    std::string foreign_line(const Job& job) const;
    std::vector<std::string> esokit_words(const Job& job, const std::string& executable) const;
    TrialLimits limits_for(const TestCase& test) const;

    RunSettings settings_;
    std::string executable_; // This one, unless ESOKIT_UNDER_TEST names another build.
    std::string working_folder_;
};

} // namespace esokit::suite
