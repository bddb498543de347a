#include "driver/suite/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <sched.h>
#include <system_error>
#include <thread>
#include <vector>

namespace esokit::suite {

void for_each_in_parallel(std::size_t count, std::size_t threads, const Check& check,
                          const std::function<void(std::size_t, const Check&)>& work) {
    struct Abandoned {};
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;

    const Check check_all = [&] {
        if (failed) throw Abandoned();
        check();
    };
    const auto take_work = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++) {
                check_all();
                work(index, check_all);
            }
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    };

    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < std::min(threads, count)) helpers.emplace_back(take_work);
    } catch (const std::system_error&) {
        // The system has no more threads to give, and those that did start will do.
    }
    take_work();
    for (std::thread& helper : helpers) helper.join();
    if (failure) std::rethrow_exception(failure);
}

std::size_t processor_count() {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
    return std::max(1U, std::thread::hardware_concurrency());
}

} // namespace esokit::suite
