#pragma once

#include "common/host/process.hpp"
#include "common/language.hpp"
#include "driver/suite/foreign_command.hpp"
#include "driver/suite/forwarded_flags.hpp"
#include "driver/suite/parallel.hpp"
#include "tools/suite/trial.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// How `test`, `compare` and `hunt` run a program: in a child process, which cannot take them down with it.
namespace esokit::suite {

// A program, with the words that go around it on a command line.
struct Invocation {
    std::string program;
    const Language* language;
    QuirkSet quirks = {}; // Another implementation is not told of these.
    std::vector<std::string> flags = {};
    std::vector<std::string> arguments = {};
    int expected_status = 0; // This one is never taken for a shell's report of a crash.
};

struct TrialLimits {
    double timeout_seconds;
    std::uint64_t output_bytes;
};

// esokit or another implementation. It may be used from any number of threads.
class Runner {
public:
    Runner(Options options, HostSettings settings);
    Runner(const std::string& command, std::vector<std::string> forwarded_flags);

    // Makes the paths that the user gave absolute, so that runs can be in any folder.
    void anchor();

    bool is_foreign() const { return foreign_.has_value(); }
    const HostSettings& settings() const { return settings_; }
    // Why it cannot be given these flags, if it cannot.
    std::optional<std::string> obstacle_in(std::span<const std::string> flags, const Language& language) const;

    // `child` gives the folder and the input. The output goes to its receiver if it has one, else into the result.
    // The run has a TMPDIR of its own, which is removed. An exception from `check` ends it and passes on.
    Trial run(const Invocation& invocation, ChildCommand child, const TrialLimits& limits, const Check& check) const;
    // A shell command with which the user can do the same.
    std::string command_line(const Invocation& invocation) const;

private:
    std::vector<std::string> esokit_words(const Invocation& invocation, const std::string& executable) const;

    Options options_;
    HostSettings settings_;
    std::string executable_;
    std::optional<ForeignCommand> foreign_;
    ForwardedFlags forwarded_;
};

// The flags that give a child's `esokit run` these options. The timeout is left out, since the parent keeps the time.
std::vector<std::string> run_flags(const Options& options, const HostSettings& settings);
// The path of another build of esokit that is to do the runs, if ESOKIT_UNDER_TEST names one.
std::optional<std::string> build_under_test();
// The running esokit, as the user named it.
std::string own_command_name();
// From the current folder, with links left as they are.
std::string absolute_path(const std::string& path);

} // namespace esokit::suite
