#include "common/host/meter.hpp"

#include "common/error.hpp"
#include "common/host/machine_memory.hpp"
#include "common/text.hpp"

#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

namespace esokit {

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
      max_memory_(limits.max_memory_bytes ? *limits.max_memory_bytes : machine_memory() / 2),
      started_(std::chrono::steady_clock::now()), next_threadless_tick_(started_ + std::chrono::microseconds(300)) {}

Meter::~Meter() = default;

void Meter::restart() {
    steps_ = 0;
    interrupted_ = false;
    started_ = std::chrono::steady_clock::now();
}

// Without a ticker the flag stays up, and the clock tells when a tick is due. A short run thus never pays for a thread,
// and one that may not have a thread is only slower.
void Meter::attend() {
    if (!ticker_) {
        const auto now = std::chrono::steady_clock::now();
        if (now < next_threadless_tick_) return check_stop();
        next_threadless_tick_ = now + tick_period;
        start_ticker();
    }
    if (ticker_) {
        attention_ = false;
        ticker_->request();
    }
    check_stop();
    if (tick_) tick_();
}

void Meter::start_ticker() {
    try {
        ticker_ = std::make_unique<Ticker>(attention_);
    } catch (const std::system_error&) {
        return;
    }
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
