#pragma once

#include "common/host/meter.hpp"

namespace esokit {

// For a loop of many short rounds, such as a pass over a source text. `round` counts up or down by one.
inline void poll_now_and_then(std::size_t round) {
    constexpr std::size_t period = 4096;
    if (round % period != period - 1) [[likely]]
        return;
    if (Meter* meter = Meter::current()) meter->poll();
}

// Comparing or adding this many bytes takes about as long as a few instructions do.
constexpr std::size_t max_unpolled_bytes = 1024;

// For one pass over this many bytes.
inline void poll_before_work_on(Meter& meter, std::size_t bytes) {
    meter.count_work(bytes);
    meter.poll();
}

} // namespace esokit
