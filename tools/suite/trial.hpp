#pragma once

#include "common/error.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace esokit::suite {

// What one run of a program did, whoever ran it. `test`, `compare` and `hunt` all judge this.
struct Trial {
    enum class End { Exited, Crashed, TimedOut, Flooded, NotStarted };

    End end = End::Exited;
    int status = 0; // As a shell reports it. 0 if the run was stopped.
    std::string output = {};
    std::string errors = {};
    std::string mishap = {}; // Unless it exited, what happened, such as "timed out after 10 s".
    double seconds = 0;
    double cpu_seconds = 0;
    std::uint64_t peak_memory_bytes = 0;

    bool was_stopped() const { return end == End::TimedOut || end == End::Flooded; }
    // One word, for JSON.
    const char* end_name() const;
    // Such as "ended with status 1".
    std::string describe_end() const;
    // The line of standard error that holds an error, since a warning may come before it; else the first.
    std::string_view main_message() const;
};

// The error with the first lines of a run's standard error. Each is a note, since a note is one line.
Error with_errors_of(const Trial& trial, Error error);

} // namespace esokit::suite
