#include "common/host/offload.hpp"

#include "common/host/meter.hpp"

namespace esokit {

void offload_and_wait(std::function<void()> work) {
    Meter* meter = Meter::current();
    if (meter == nullptr) return work();
    meter->tick(); // Without a thread, no output could be flushed until the work ends.
    platform::run_in_background(std::move(work), Meter::tick_period, [meter] { meter->attend(); });
}

} // namespace esokit
