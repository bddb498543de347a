#include "common/host/meter.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace esokit {
namespace {

using namespace std::chrono_literals;

// Any machine that can start us has twice this.
constexpr std::uint64_t least_default_memory = 4 << 20;

} // namespace

Meter::Meter(const Limits& limits)
    : limits_(limits), max_steps_(limits.max_steps.value_or(UINT64_MAX)),
      known_max_memory_(static_cast<std::size_t>(
          std::min<std::uint64_t>(limits.max_memory_bytes.value_or(least_default_memory), SIZE_MAX))),
      is_max_memory_final_(limits.max_memory_bytes.has_value()), started_(Clock::now()), next_tick_(started_ + 300us),
      last_look_(started_) {}

Meter::~Meter() = default;

void Meter::restart() {
    steps_ = 0;
    interrupted_ = false;
    started_ = Clock::now();
}

// Without a ticker the flag stays up, and the clock tells when a tick is due. A short run thus never pays for a thread,
// and one that may not have a thread is only slower.
void Meter::attend() {
    if (!ticker_) {
        if (!is_tick_due()) return check_stop();
        ticker_ = platform::start_ticker(attention_, tick_period);
    }
    if (ticker_) {
        attention_ = false;
        ticker_->request();
    }
    tick();
}

void Meter::tick() {
    check_stop();
    if (tick_) tick_();
}

// It also sets how many polls may pass unheeded, aiming at about one look at the clock in a millisecond.
bool Meter::is_tick_due() {
    constexpr std::int32_t most_polls = 1 << 15;
    const Clock::time_point now = Clock::now();
    const bool is_soon = now - std::exchange(last_look_, now) < 1ms;
    polls_left_ = polls_between_looks_ =
        std::clamp(is_soon ? polls_between_looks_ * 2 : polls_between_looks_ / 4, 1, most_polls);
    if (now < next_tick_) return false;
    next_tick_ = now + tick_period;
    return true;
}

bool Meter::is_time_up() const {
    return limits_.timeout_seconds &&
           std::chrono::duration<double>(Clock::now() - started_).count() >= *limits_.timeout_seconds;
}

bool Meter::must_stop() const {
    return interrupted_ || is_time_up();
}

void Meter::check_stop() const {
    if (platform::interrupt_is_pending()) interrupted_ = true;
    if (interrupted_) throw Error(ErrorKind::Interrupted, {Severity::Error, "interrupted"});
    if (is_time_up()) throw limit_error(formatted("time limit of {} s reached (--timeout)", *limits_.timeout_seconds));
}

void Meter::interrupt() {
    interrupted_ = true;
    attention_ = true;
    if constexpr (platform::is_webassembly) polls_left_ = 0;
}

std::size_t Meter::max_memory() const {
    if (!std::exchange(is_max_memory_final_, true))
        known_max_memory_ = std::max(known_max_memory_, platform::machine_memory() / 2);
    assert(memory_used_ <= known_max_memory_);
    return known_max_memory_;
}

void Meter::refuse_step() const {
    throw limit_error(formatted("step limit of {} reached (--max-steps)", max_steps_));
}

void Meter::refuse_depth() const {
    throw limit_error(formatted("depth limit of {} reached (--max-depth)", counted(limits_.max_depth, "call")));
}

void Meter::refuse_memory() const {
    throw limit_error(formatted("memory limit of {} reached (--max-memory)", describe_size(max_memory())));
}

} // namespace esokit
