#include "common/host/offload.hpp"

#include "common/host/meter.hpp"

#include <future>
#include <system_error>
#include <thread>

namespace esokit {

void offload_and_wait(std::function<void()> work) {
    Meter* meter = Meter::current();
    if (meter == nullptr) return work();

    const auto task = std::make_shared<std::packaged_task<void()>>(std::move(work));
    std::future<void> done = task->get_future();
    try {
        std::thread([task] { (*task)(); }).detach();
    } catch (const std::system_error&) {
        (*task)(); // Where threads are forbidden, the call cannot be abandoned.
    }
    while (done.wait_for(Meter::tick_period) != std::future_status::ready) meter->attend();
    done.get();
}

} // namespace esokit
