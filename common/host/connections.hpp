#pragma once

#include "common/host/descriptor.hpp"

#include <chrono>
#include <string>
#include <unordered_set>
#include <vector>

namespace esokit {

class Meter;

// Closes a host's TCP connections so that all that was sent arrives.
//
// Closing a socket while input is unread, or before more comes, resets the connection, and a reset discards what is
// still on its way. So a connection first says that it has no more to send, and then lingers, reading and dropping its
// input, until the peer closes too or has all the bytes. The program goes on meanwhile; only its end waits.
class Connections {
public:
    // One that the program still holds.
    class Open {
    public:
        // Hands its descriptor to `close_gently`.
        virtual void hang_up() noexcept = 0;

    protected:
        ~Open() = default;
    };

    Connections() = default;
    ~Connections() { finish(nullptr); }
    Connections(const Connections&) = delete;
    Connections& operator=(const Connections&) = delete;

    void add(Open& connection) { open_.insert(&connection); }
    void remove(Open& connection) noexcept { open_.erase(&connection); }

    // Sends `last_bytes` first: TLS's closing message, whose answer is worth a longer wait. Never waits.
    void close_gently(Descriptor socket, std::string last_bytes) noexcept;
    // Moves the lingering ones on. Never waits.
    void tend() noexcept;
    // Hangs up all, and waits until they have closed, their time is up, or `meter` says to stop.
    void finish(const Meter* meter) noexcept;

private:
    using Clock = std::chrono::steady_clock;

    struct Lingering {
        Descriptor socket;
        std::string unsent;
        Clock::time_point since;
        Clock::time_point last_progress;
        Clock::duration patience_when_delivered;
        std::size_t undelivered = SIZE_MAX;
        bool has_stopped_sending = false;

        // Gives whether it may be closed.
        bool advance(Clock::time_point now);
    };

    std::unordered_set<Open*> open_;
    std::vector<Lingering> lingering_; // Oldest first.
};

} // namespace esokit
