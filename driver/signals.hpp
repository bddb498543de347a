#pragma once

#include "common/host/meter.hpp"

#include <atomic>
#include <functional>

// How the process stops. A signal only interrupts a meter. The Error that follows unwinds the command, which flushes
// its output, ends its children and removes its scratch files; then `leave` dies of the signal, so that a calling shell
// stops too. A signal that was inherited as ignored stays ignored.
namespace esokit {

// While it lives, SIGINT, SIGTERM, SIGHUP and SIGQUIT interrupt this meter instead of killing the process.
class InterruptScope {
public:
    explicit InterruptScope(Meter& meter);
    ~InterruptScope();
    InterruptScope(const InterruptScope&) = delete;
    InterruptScope& operator=(const InterruptScope&) = delete;

private:
    Meter* outer_;
};

// While it lives, Ctrl-C calls `action` in the signal handler, and the process goes on. It is for the interactive
// tools, which the other signals still kill.
class InterruptKey {
public:
    explicit InterruptKey(std::function<void()> action = {});
    ~InterruptKey();
    InterruptKey(const InterruptKey&) = delete;
    InterruptKey& operator=(const InterruptKey&) = delete;

    bool was_pressed() const { return was_pressed_; }

private:
    static void on_signal(int number);

    std::function<void()> action_;
    std::atomic<bool> was_pressed_ = false;
    InterruptKey* outer_;
};

// Ends the process now: of the signal that an InterruptScope caught, or else with this status. Nothing is freed, since
// freeing a large heap can take longer than filling it did. Under sanitizers it gives the status back instead, so that
// leaks show.
int leave(int status);

} // namespace esokit
