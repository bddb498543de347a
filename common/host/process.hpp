#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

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
    // In a process group of its own, even orphaned descendants can be ended, but it cannot read the terminal.
    bool own_group = false;
    // With `own_group`: whatever the child leaves running in that group is killed when it ends.
    bool kills_leftovers = false;
    // Starts it in a slower way, so that its peak memory does not include ours. A failure to start is status 127.
    bool exact_memory = false;
};

struct ChildResult {
    int wait_status = 0;
    double cpu_seconds = 0;
    std::uint64_t peak_memory_bytes = 0;

    // As a shell reports it: 128 plus the signal's number when one ended it.
    int exit_code() const;
};

// Runs a child to its end, calling `check` many times a second. If `check` or a receiver throws, the child and its
// descendants are killed and the exception passes on.
ChildResult run_child(const ChildCommand& command, const std::function<void()>& check);

// The text as one literal word of a POSIX shell command.
std::string shell_quoted(std::string_view text);

} // namespace esokit
