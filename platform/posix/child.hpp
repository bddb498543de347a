#pragma once

#include "platform/files.hpp"
#include "platform/processes.hpp"

#include <sys/types.h>

#include <array>
#include <optional>

namespace esokit::platform {

// Thrown when a command cannot start, or its status is lost.
struct ProcessFailure {
    int cause; // An errno value.
};

// A running command. Unless it was seen to end, its destructor kills it and all that it started.
//
// Most are our own children. Some run under a supervisor, a fork of this process that starts the command, adopts its
// orphans and reports how it ended. That needs nothing of this process's signal settings, which are not ours to
// change: where SIGCHLD is ignored or handled, the status of a direct child is lost.
class Child {
public:
    // `streams` become its standard input, output and error.
    Child(const ChildCommand& command, const std::array<int, 3>& streams);
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    // Readable once the command has ended; -1 on kernels without process descriptors.
    int exit_event() const { return exit_event_.number(); }
    // Nothing while it runs.
    std::optional<ChildResult> try_finish();

private:
    void kill_family() const;
    void reap();

    pid_t id_ = 0; // The supervisor's, if there is one. 0 once reaped.
    bool own_group_;
    bool kills_leftovers_;
    bool is_supervised_;
    Descriptor exit_event_;
};

} // namespace esokit::platform
