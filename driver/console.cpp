#include "driver/console.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace esokit {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<Meter*> meter_to_interrupt = nullptr;

void on_interrupt(int /*signal*/) {
    if (Meter* meter = meter_to_interrupt) meter->interrupt();
}

// Without SA_RESTART, so that a blocked write returns.
void handle_interrupts_with(void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
}

} // namespace

void print(std::string_view text) {
    StandardStreams().output.write_all(text);
}

void print_error(std::string_view text) {
    const Meter::Scope unmetered(nullptr);
    try {
        StandardStreams().errors.write_all(text);
    } catch (const Error&) {
        return;
    }
}

void report(const Diagnostic& diagnostic) {
    print_error(render(diagnostic, wants_colour(STDERR_FILENO)));
}

int report(const Error& error) {
    if (error.kind() != ErrorKind::OutputClosed) report(error.diagnostic());
    return error.exit_status();
}

void leave_quickly([[maybe_unused]] int status) {
#ifndef ESOKIT_SANITIZE
    std::_Exit(status);
#endif
}

bool is_terminal(int descriptor) {
    return isatty(descriptor) != 0;
}

bool wants_colour(int descriptor) {
    const char* no_colour = std::getenv("NO_COLOR");
    return (no_colour == nullptr || *no_colour == '\0') && is_terminal(descriptor);
}

InterruptScope::InterruptScope(Meter& meter) : outer_(meter_to_interrupt.exchange(&meter)) {
    handle_interrupts_with(on_interrupt);
}

InterruptScope::~InterruptScope() {
    if (outer_ == nullptr) handle_interrupts_with(SIG_DFL);
    meter_to_interrupt = outer_;
}

} // namespace esokit
