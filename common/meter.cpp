#include "common/meter.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <thread>

namespace esokit {
namespace {

std::size_t half_of_physical_memory() {
    return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE) / 2;
}

} // namespace

// Raises a flag one period after each request, and otherwise sleeps: an idle interpreter costs nothing.
class Meter::Ticker {
public:
    explicit Ticker(std::atomic<bool>& flag) : flag_(flag), thread_([this] { serve(); }) {}

    ~Ticker() {
        signal(stopping_);
        thread_.join();
    }

    void request() { signal(requested_); }

private:
    void signal(bool& condition) {
        const std::lock_guard lock(mutex_);
        condition = true;
        changed_.notify_one();
    }

    void serve() {
        std::unique_lock lock(mutex_);
        for (;;) {
            changed_.wait(lock, [this] { return requested_ || stopping_; });
            if (changed_.wait_for(lock, tick_period, [this] { return stopping_; })) return;
            requested_ = false;
            flag_ = true;
        }
    }

    std::atomic<bool>& flag_;
    std::mutex mutex_;
    std::condition_variable changed_;
    bool requested_ = false;
    bool stopping_ = false;
    std::thread thread_;
};

Meter::Meter(const Limits& limits)
    : limits_(limits), max_steps_(limits.max_steps.value_or(UINT64_MAX)),
      max_memory_(limits.max_memory_bytes ? *limits.max_memory_bytes : half_of_physical_memory()),
      started_(std::chrono::steady_clock::now()) {}

Meter::~Meter() = default;

void Meter::restart() {
    steps_ = 0;
    interrupted_ = false;
    started_ = std::chrono::steady_clock::now();
}

void Meter::attend() {
    // A run that ends this soon never pays for a thread: the flag just stays up.
    constexpr std::chrono::microseconds threadless_time{300};
    if (!ticker_ && std::chrono::steady_clock::now() - started_ < threadless_time) return check_stop();

    if (!ticker_) ticker_ = std::make_unique<Ticker>(attention_);
    attention_ = false;
    ticker_->request();
    check_stop();
    if (tick_) tick_();
}

void Meter::check_stop() const {
    if (interrupted_) throw Error(ErrorKind::Interrupted, {Severity::Error, "interrupted"});
    if (!limits_.timeout_seconds) return;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started_;
    if (elapsed.count() >= *limits_.timeout_seconds)
        throw limit_error(formatted("time limit of {} s reached (--timeout)", *limits_.timeout_seconds));
}

void Meter::interrupt() {
    interrupted_ = true;
    attention_ = true;
}

void Meter::refuse_step() const {
    throw limit_error(formatted("step limit of {} reached (--max-steps)", max_steps_));
}

void Meter::refuse_depth() const {
    throw limit_error(formatted("depth limit of {} reached (--max-depth)", counted(limits_.max_depth, "call")));
}

void Meter::refuse_memory() const {
    throw limit_error(formatted("memory limit of {} reached (--max-memory)", describe_size(max_memory_)));
}

} // namespace esokit
