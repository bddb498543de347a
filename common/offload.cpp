#include "common/offload.hpp"

#include "common/meter.hpp"

#include <future>
#include <thread>

namespace esokit {

void offload_and_wait(std::function<void()> work) {
    Meter* meter = Meter::current();
    if (meter == nullptr) return work();

    std::packaged_task<void()> task(std::move(work));
    std::future<void> done = task.get_future();
    std::thread(std::move(task)).detach();
    while (done.wait_for(Meter::tick_period) != std::future_status::ready) meter->attend();
    done.get();
}

} // namespace esokit
