#pragma once

#include "common/host/process.hpp"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

// One run of a program in a child process, which cannot take `test` or `compare` down with it.
namespace esokit::suite {

struct TrialLimits {
    double timeout_seconds;
    std::uint64_t output_bytes;
};

struct Trial {
    enum class End { Exited, Crashed, TimedOut, Flooded, NotStarted };

    End end = End::Exited;
    int status = 0; // As a shell reports it. 0 if the child was stopped.
    std::string output;
    std::string errors;
    double seconds = 0;
    ChildResult usage;

    bool was_stopped() const { return end == End::TimedOut || end == End::Flooded; }
    // One word, for JSON.
    const char* end_name() const;
    // Such as "crashed (Segmentation fault)".
    std::string describe_end(const TrialLimits& limits) const;
};

// The output goes to the command's own receiver if it has one, else into the result. An exception from `check` ends
// the child and passes on. The child has a TMPDIR of its own, which is removed.
Trial run_trial(ChildCommand command, const TrialLimits& limits, const std::function<void()>& check);

// The running esokit: as a path to start it by, and as the user named it.
std::string own_executable();
std::string own_command_name();

} // namespace esokit::suite
