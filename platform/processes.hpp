#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::platform {

// Where one of a child's output streams goes: to a descriptor that it inherits, else to `receive`, else nowhere.
struct ChildOutput {
    int descriptor = -1;
    std::function<void(std::string_view)> receive = {};
};

struct ChildCommand {
    std::vector<std::string> words;                           // The first is a path to the program.
    std::string folder = {};                                  // Ours when empty.
    std::optional<std::vector<std::string>> environment = {}; // NAME=value; ours when unset.
    int input_descriptor = -1;                                // When -1, the child reads `input`.
    std::string_view input = {};
    ChildOutput output = {};
    ChildOutput errors = {};
    // In a process group of its own it is out of Ctrl-C's reach, and cannot read the terminal.
    bool own_group = false;
    // If the child must be killed, so are the descendants whose parents have already ended.
    bool tracks_orphans = false;
    // The run ends with the child, and whatever that leaves running is killed.
    bool kills_leftovers = false;
    // Starts it in a slower way, so that its peak memory does not include ours.
    bool exact_memory = false;
};

struct ChildResult {
    int wait_status = 0;
    double cpu_seconds = 0;
    std::uint64_t peak_memory_bytes = 0;
    int status = 0;
    int signal = 0; // The one that ended it, if any did.

    // As a shell reports it.
    int exit_code() const { return signal != 0 ? 128 + signal : status; }
};

// Runs a child to its end, calling `check` at least once a period. If `check` or a receiver throws, the child and its
// descendants are killed and the exception passes on. ECHILD means that it ran, but another thread took its status.
std::optional<ChildResult> run_child(const ChildCommand& command, std::chrono::milliseconds period,
                                     const std::function<void()>& check);

} // namespace esokit::platform
