#include "common/host/descriptor.hpp"

#include "common/host/meter.hpp"

namespace esokit {

void wait_for_descriptor(int number, Direction direction) {
    const Meter* meter = Meter::current();
    const platform::Patience patience = meter != nullptr ? platform::Patience(Meter::tick_period) : std::nullopt;
    while (!platform::wait_until_ready(number, direction, patience))
        if (meter != nullptr) meter->check_stop();
}

} // namespace esokit
