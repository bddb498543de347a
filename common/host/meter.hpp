#pragma once

#include "esokit/limits.hpp"
#include "platform/platform.hpp"

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

namespace esokit {

// Holds one run to its limits of time, steps, depth and memory. Each refusal is an Error of kind Limit.
class Meter {
public:
    explicit Meter(const Limits& limits);
    ~Meter();
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;

    // Makes a meter the thread's current one, which lets allocators and big integers find it without a pointer each.
    class Scope {
    public:
        explicit Scope(Meter* meter) : outer_(current_) { current_ = meter; }
        ~Scope() { current_ = outer_; }
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

    private:
        Meter* outer_;
    };
    static Meter* current() { return current_; }

    const Limits& limits() const { return limits_; }

    // Starts the timeout and the step count afresh, and forgets an interrupt.
    void restart();

    // Call on every backward jump and call, and in any long native loop. It costs one load, and many times a second
    // flushes output and throws if the run must stop. A machine that keeps its position in a local tests
    // `wants_attention`, stores the position, then calls `attend`.
    void poll() {
        if (wants_attention()) [[unlikely]]
            attend();
    }
    bool wants_attention() const {
        if constexpr (platform::is_webassembly) return --polls_left_ < 0; // No thread can raise a flag there.
        return attention_.load(std::memory_order_relaxed);
    }
    // WebAssembly reads the clock once in thousands of polls, so a pass over this many bytes must count as several.
    // Allocating them does that already.
    void count_work(std::size_t bytes) const {
        if (platform::is_webassembly && polls_left_ >= 0) polls_left_ -= static_cast<std::int32_t>(bytes >> 8);
    }
    void attend();
    // What `attend` does when a tick is due.
    void tick();
    void on_tick(std::function<void()> action) { tick_ = std::move(action); }

    // Throws if time is up or an interrupt came. For code that waits.
    void check_stop() const;
    bool must_stop() const;
    // How long such code may wait between checks.
    static constexpr std::chrono::milliseconds tick_period{20};
    // Safe in a signal handler and from another thread.
    void interrupt();

    void count_step() {
        if (steps_ == max_steps_) [[unlikely]]
            refuse_step();
        ++steps_;
    }
    std::uint64_t steps() const { return steps_; }

    // `depth` counts the running calls, the new one included.
    void check_depth(std::uint64_t depth) const {
        if (depth > limits_.max_depth) [[unlikely]]
            refuse_depth();
    }
    [[noreturn]] void refuse_depth() const;

    void charge(std::size_t bytes) {
        check_room(bytes);
        memory_used_ += bytes;
    }
    void refund(std::size_t bytes) { memory_used_ -= bytes < memory_used_ ? bytes : memory_used_; }
    // Throws unless this many more bytes would fit.
    void check_room(std::size_t bytes) const {
        count_work(bytes);
        if (!has_room(bytes)) [[unlikely]]
            refuse_memory();
    }
    bool has_room(std::size_t bytes) const {
        return bytes <= known_max_memory_ - memory_used_ || bytes <= max_memory() - memory_used_;
    }
    [[noreturn]] void refuse_memory() const;
    std::size_t memory_used() const { return memory_used_; }
    // The default takes several system calls to find. `has_room` spares a small run those.
    [[gnu::cold]] std::size_t max_memory() const;

private:
    using Clock = std::chrono::steady_clock;

    bool is_tick_due();
    bool is_time_up() const;
    [[noreturn]] void refuse_step() const;

    static inline constinit thread_local Meter* current_ = nullptr;

    std::atomic<bool> attention_ = true;
    mutable std::atomic<bool> interrupted_ = false;
    Limits limits_;
    std::uint64_t steps_ = 0;
    std::uint64_t max_steps_;
    std::size_t memory_used_ = 0;
    mutable std::size_t known_max_memory_; // Never less than `memory_used_`. A lower bound, until it is final.
    mutable bool is_max_memory_final_;
    Clock::time_point started_;
    std::function<void()> tick_;
    std::unique_ptr<platform::Ticker> ticker_;

    // For want of a ticker.
    Clock::time_point next_tick_;
    Clock::time_point last_look_;
    std::int32_t polls_between_looks_ = 1;
    mutable std::int32_t polls_left_ = 0;
};

} // namespace esokit
