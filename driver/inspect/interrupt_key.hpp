#pragma once

#include "common/host/meter.hpp"

#include <atomic>
#include <csignal>

namespace esokit::inspect {

// While it lives, Ctrl-C is counted instead of killing the process, and interrupts the meter once it has been pressed
// more than `ignored` times. SIGTERM is left alone: an interactive tool survives the one and not the other.
class InterruptKey {
public:
    explicit InterruptKey(Meter* meter = nullptr, int ignored = 0);
    ~InterruptKey();
    InterruptKey(const InterruptKey&) = delete;
    InterruptKey& operator=(const InterruptKey&) = delete;

    bool was_pressed() const { return presses_.load(std::memory_order_relaxed) > 0; }
    void forget() { presses_ = 0; }

private:
    static void on_signal(int number);

    Meter* meter_;
    int ignored_;
    std::atomic<int> presses_ = 0;
    InterruptKey* outer_;
    struct sigaction outer_action_ {};
};

} // namespace esokit::inspect
