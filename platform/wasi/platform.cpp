#include "platform/platform.hpp"

#include <sched.h>

#include <cerrno>
#include <cstdint>

namespace esokit::platform {

// WASI has no signals. A runtime of ours that has seen Ctrl-C says so by failing this call; others never fail it.
bool interrupt_is_pending() {
    return sched_yield() != 0 && errno == EINTR;
}

std::size_t machine_memory() {
    return SIZE_MAX; // All that 32 bits address.
}

// Nothing here aborts when memory runs out, so the attempt itself can tell.
bool can_allocate(std::size_t /*bytes*/) {
    return true;
}

void prefer_huge_pages(void* /*block*/, std::size_t /*bytes*/) {}

std::unique_ptr<Ticker> start_ticker(std::atomic<bool>& /*flag*/, std::chrono::milliseconds /*period*/) {
    return nullptr;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): with threads, it is kept.
void run_in_background(std::function<void()> work, std::chrono::milliseconds /*period*/,
                       const std::function<void()>& meanwhile) {
    work();
    meanwhile();
}

void* load_library(const std::string& /*file_name*/, std::string& failure) {
    failure = "WebAssembly loads no libraries";
    return nullptr;
}

void* find_symbol(void* /*library*/, const char* /*name*/) {
    return nullptr;
}

} // namespace esokit::platform
