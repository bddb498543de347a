#include "common/host/connections.hpp"

#include "common/host/meter.hpp"
#include "platform/sockets.hpp"

#include <array>
#include <cerrno>
#include <new>

namespace esokit {
namespace {

using namespace std::chrono_literals;

constexpr auto longest_linger = 10s;
constexpr std::chrono::milliseconds longest_stall = 2s;
// For a peer whose system has everything, but that does not close.
constexpr auto courtesy_wait = 100ms;
// Each holds a descriptor, which a busy server needs back.
constexpr std::size_t most_lingering = 64;

// Gives whether the peer has closed its side, or gone.
bool drop_input(int socket) {
    constexpr int most_reads = 256; // The peer may never stop.
    std::array<char, 16 << 10> dropped;
    for (int reads = 0; reads < most_reads; ++reads) {
        const std::optional<std::size_t> count = platform::read_some(socket, dropped);
        if (!count) return errno != EAGAIN && errno != EINTR;
        if (*count == 0) return true;
    }
    return false;
}

} // namespace

bool Connections::Lingering::advance(Clock::time_point now) {
    if (!unsent.empty()) {
        const std::optional<std::size_t> count = platform::send_some(socket.number(), unsent);
        if (!count && errno != EAGAIN && errno != EINTR) return true;
        unsent.erase(0, count.value_or(0));
    }
    if (unsent.empty() && !std::exchange(has_stopped_sending, true)) platform::stop_sending(socket.number());
    // With no more input to come, nothing can cause a reset, and the system delivers the rest after the close.
    if (drop_input(socket.number()) && unsent.empty()) return true;

    const std::size_t left = unsent.size() + platform::undelivered_bytes(socket.number());
    if (std::exchange(undelivered, left) != left) last_progress = now;
    return now - since > longest_linger || now - last_progress > (left == 0 ? patience_when_delivered : longest_stall);
}

void Connections::close_gently(Descriptor socket, std::string last_bytes) noexcept {
    if (lingering_.size() == most_lingering) lingering_.erase(lingering_.begin());
    const Clock::time_point now = Clock::now();
    // A TLS server may not yet have sent its session tickets, and would fail to on a closed connection.
    const Clock::duration patience = last_bytes.empty() ? courtesy_wait : longest_stall;
    try {
        lingering_.push_back({std::move(socket), std::move(last_bytes), now, now, patience});
    } catch (const std::bad_alloc&) {
        return; // It has been closed plainly.
    }
    tend();
}

void Connections::tend() noexcept {
    for (auto connection = lingering_.begin(); connection != lingering_.end();)
        connection = connection->advance(Clock::now()) ? lingering_.erase(connection) : connection + 1;
}

void Connections::finish(const Meter* meter) noexcept {
    for (Open* connection : std::exchange(open_, {})) connection->hang_up();
    for (tend(); !lingering_.empty() && (meter == nullptr || !meter->must_stop()); tend()) platform::sleep(1ms);
    lingering_.clear();
}

} // namespace esokit
