#include "common/host/descriptor.hpp"

#include "common/host/meter.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

namespace esokit {

Descriptor::~Descriptor() {
    if (number_ < 0) return;
    const int saved = errno; // A caller may be about to report it.
    close(number_);
    errno = saved;
}

void wait_for_descriptor(int number, short events) {
    const Meter* meter = Meter::current();
    const int patience = meter != nullptr ? static_cast<int>(Meter::tick_period.count()) : -1;
    for (;;) {
        pollfd request{number, events, 0};
        const int ready = poll(&request, 1, patience);
        // Any other failure will show in the read or write that follows.
        if (ready > 0 || (ready < 0 && errno != EINTR)) return;
        if (meter != nullptr) meter->check_stop();
    }
}

} // namespace esokit
