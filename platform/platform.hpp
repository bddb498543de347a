#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// All that the engine asks of an operating system. These headers are ISO C++, and the build picks what is behind them:
// posix/ for Linux, wasi/ for WebAssembly, and the sources beside the headers for what the two have in common.
//
//   platform.hpp   what differs between builds; the environment, time, memory, threads and loaded libraries
//   files.hpp      descriptors, files and folders
//   paths.hpp      what a path means
//   processes.hpp  child processes
//   sockets.hpp    TCP and UDP
//
// Nothing here knows of limits, the sandbox or messages: common/host/ adds those. So no call waits longer than it is
// told to, and a failure is an empty or false result with `errno` set.
namespace esokit::platform {

#ifdef __wasi__
constexpr bool is_webassembly = true; // No threads, processes, sockets or loaded libraries.
#else
constexpr bool is_webassembly = false;
#endif

// How long a call may wait. When unset, as long as it takes.
using Patience = std::optional<std::chrono::milliseconds>;

std::optional<std::string> environment_variable(const std::string& name);
// Each is NAME=value.
std::vector<std::string> environment();

// A signal may end it early.
void sleep(std::chrono::duration<double> time);
// Whether Ctrl-C was pressed since the last call, where no signal handler can say so.
bool interrupt_is_pending();

// The memory that this process can hope for: the machine's, or less in a control group or under `ulimit`.
std::size_t machine_memory();
// Whether the system would grant this much more now. For libraries that abort when it does not.
bool can_allocate(std::size_t bytes);
// Scattered access to a block of many megabytes is limited by address translation, which larger pages relieve.
void prefer_huge_pages(void* block, std::size_t bytes);

// Raises a flag one period after each request, and otherwise sleeps: an idle interpreter costs nothing.
class Ticker {
public:
    virtual ~Ticker() = default;
    virtual void request() = 0;
};
// Null where no thread can be had.
std::unique_ptr<Ticker> start_ticker(std::atomic<bool>& flag, std::chrono::milliseconds period);

// Runs `work` on another thread, and calls `meanwhile` once a period. If that throws, the work is left to finish
// unheard. Where no thread can be had, it runs on this one.
void run_in_background(std::function<void()> work, std::chrono::milliseconds period,
                       const std::function<void()>& meanwhile);

// A shared library stays loaded for good. Null on failure, with the cause in `failure`.
void* load_library(const std::string& file_name, std::string& failure);
void* find_symbol(void* library, const char* name);

} // namespace esokit::platform
