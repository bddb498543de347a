#include "platform/platform.hpp"

#include <condition_variable>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>

namespace esokit::platform {
namespace {

class ThreadTicker final : public Ticker {
public:
    ThreadTicker(std::atomic<bool>& flag, std::chrono::milliseconds period)
        : flag_(flag), period_(period), thread_([this] { serve(); }) {}

    ~ThreadTicker() override {
        notify(stopping_);
        thread_.join();
    }

    void request() override { notify(requested_); }

private:
    void notify(bool& condition) {
        const std::lock_guard lock(mutex_);
        condition = true;
        changed_.notify_one();
    }

    void serve() {
        std::unique_lock lock(mutex_);
        for (;;) {
            changed_.wait(lock, [this] { return requested_ || stopping_; });
            if (changed_.wait_for(lock, period_, [this] { return stopping_; })) return;
            requested_ = false;
            flag_ = true;
        }
    }

    std::atomic<bool>& flag_;
    std::chrono::milliseconds period_;
    std::mutex mutex_;
    std::condition_variable changed_;
    bool requested_ = false;
    bool stopping_ = false;
    std::thread thread_;
};

} // namespace

std::unique_ptr<Ticker> start_ticker(std::atomic<bool>& flag, std::chrono::milliseconds period) {
    try {
        return std::make_unique<ThreadTicker>(flag, period);
    } catch (const std::system_error&) {
        return nullptr;
    }
}

void run_in_background(std::function<void()> work, std::chrono::milliseconds period,
                       const std::function<void()>& meanwhile) {
    const auto task = std::make_shared<std::packaged_task<void()>>(std::move(work));
    std::future<void> done = task->get_future();
    try {
        std::thread([task] { (*task)(); }).detach();
    } catch (const std::system_error&) {
        (*task)();
    }
    while (done.wait_for(period) != std::future_status::ready) meanwhile();
    done.get();
}

// Signals belong to the program that holds the engine, whose handler calls `Meter::interrupt`.
bool interrupt_is_pending() {
    return false;
}

} // namespace esokit::platform
