#pragma once

#include "driver/console.hpp"
#include "driver/inspect/prompt.hpp"
#include "driver/inspect/taps.hpp"
#include "tools/program.hpp"

namespace esokit::inspect {

// Runs entries one after another on one machine. Each entry has the limits to itself.
class Repl {
public:
    // The program's files, if it has any, run first.
    Repl(Program program, HostSettings settings);

    // Gives the exit status.
    int run();

private:
    std::optional<std::string> read_entry();
    bool is_unfinished(std::string_view entry) const;
    void obey(std::string_view line);
    void enter(const SourcePtr& entry);
    void start_afresh();
    std::vector<std::string> names(std::string_view line) const;

    Program program_;
    HostSettings settings_;
    StandardStreams streams_;
    LineTracker output_{streams_.output};
    MeteredHost host_;
    std::unique_ptr<Machine> machine_;
    Prompt prompt_;
    std::string accepted_; // The entries that ran without an error, for :help.
    std::size_t entries_ = 0;
    std::optional<int> exit_status_;
    bool has_input_ended_ = false;
};

} // namespace esokit::inspect
