#pragma once

#include "common/host/process.hpp"
#include "tools/suite/trial.hpp"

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

// The output goes to the command's own receiver if it has one, else into the result. An exception from `check` ends
// the child and passes on. The child has a TMPDIR of its own, which is removed.
Trial run_trial(ChildCommand command, const TrialLimits& limits, const std::function<void()>& check);

// The shell stands between us and a command, and reports its crash or its absence as an exit status.
void see_through_shell(Trial& trial);

// The running esokit: as a path to start it by, and as the user named it.
std::string own_executable();
std::string own_command_name();

} // namespace esokit::suite
