#include "driver/signals.hpp"

#include <cassert>
#include <csignal>
#include <cstdlib>

namespace esokit {
namespace {

constexpr int stopping_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

// A signal handler can reach nothing but a global.
std::atomic<Meter*> meter_to_interrupt = nullptr;
std::atomic<InterruptKey*> innermost_key = nullptr;
std::atomic<int> caught_signal = 0;

void on_stopping_signal(int number) {
    int none = 0;
    caught_signal.compare_exchange_strong(none, number);
    if (Meter* meter = meter_to_interrupt) meter->interrupt();
}

// Without SA_RESTART, so that a blocked read or write returns.
void handle_unless_ignored(int number, void (*handler)(int)) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) return;
    action = {};
    action.sa_handler = handler;
    sigaction(number, &action, nullptr);
}

} // namespace

InterruptScope::InterruptScope(Meter& meter) : outer_(meter_to_interrupt.exchange(&meter)) {
    assert(innermost_key == nullptr);
    for (const int number : stopping_signals) handle_unless_ignored(number, on_stopping_signal);
    // One that came as an earlier scope ended must not be lost.
    if (caught_signal != 0) meter.interrupt();
}

InterruptScope::~InterruptScope() {
    // Once the process is on its way out, a second signal must not cut the cleaning up short.
    if (outer_ == nullptr && caught_signal == 0)
        for (const int number : stopping_signals) handle_unless_ignored(number, SIG_DFL);
    meter_to_interrupt = outer_;
    if (outer_ != nullptr && caught_signal != 0) outer_->interrupt();
}

InterruptKey::InterruptKey(std::function<void()> action)
    : action_(std::move(action)), outer_(innermost_key.exchange(this)) {
    assert(meter_to_interrupt == nullptr);
    handle_unless_ignored(SIGINT, on_signal);
}

InterruptKey::~InterruptKey() {
    if (outer_ == nullptr) handle_unless_ignored(SIGINT, SIG_DFL);
    innermost_key = outer_;
}

void InterruptKey::on_signal(int /*number*/) {
    InterruptKey* const key = innermost_key;
    if (key == nullptr) return;
    key->was_pressed_ = true;
    if (key->action_) key->action_();
}

int leave(int status) {
    if (const int number = caught_signal) {
        std::signal(number, SIG_DFL);
        std::raise(number);
        status = 128 + number; // A container's first process survives its own signals.
    }
#ifndef ESOKIT_SANITIZE
    std::_Exit(status);
#endif
    return status;
}

} // namespace esokit
