#pragma once

#include "common/host/host.hpp"
#include "platform/sockets.hpp"
#include "sts/library/host/tls.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::sts {

using platform::Address;
using platform::Family;
using platform::Protocol;

// Empty if the name is unknown. The wait obeys the current meter.
std::vector<Address> look_up(std::string_view name, std::uint16_t port, Family family);

struct SocketSettings {
    Protocol protocol = Protocol::Tcp;
    std::uint16_t port = 0;                    // 0 lets the system choose.
    std::optional<Address> local_address = {}; // With the port. Every interface when unset.
    bool non_blocking = false;
    bool listening = false;
};

// The descriptor never blocks. A blocking socket waits through its Host instead, and so obeys the limits.
class Socket final : private Connections::Open {
public:
    enum class Status { Done, WouldBlock, Failed };
    enum class Connection { Made, UnknownHost, Refused };

    // Null on failure.
    static std::unique_ptr<Socket> open(Host& host, const SocketSettings& settings);

    Socket(Host& host, const SocketSettings& settings) : host_(host), settings_(settings) {}
    ~Socket() { hang_up(); }
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;

    Protocol protocol() const { return settings_.protocol; }
    // The name that `connect` was given; empty until it succeeds.
    const std::string& peer_name() const { return peer_name_; }
    bool is_encrypted() const { return tls_ != nullptr; }

    bool set_broadcast(bool on) { return platform::allow_broadcast(descriptor_.number(), on); }
    // Tries each address of the name in turn, and waits even if the socket is non-blocking.
    Connection connect(std::string_view name, std::uint16_t port);
    Status accept(std::unique_ptr<Socket>& client);
    // Gives the cause of a failure. That closes the socket, so nothing meant to be secret can be sent in the clear.
    std::optional<std::string> start_tls(std::unique_ptr<TlsSession> session);

    // These two give the number of bytes sent.
    std::optional<std::size_t> send(std::string_view bytes);
    std::optional<std::size_t> send_to(std::string_view name, std::uint16_t port, std::string_view bytes);
    // What has arrived, or one datagram. Done with no bytes once the peer has closed.
    Status receive(String& bytes);
    // Whether neither data, a close nor a client is waiting.
    bool would_block();

private:
    template <class Call>
    Status retry(Direction direction, bool wait, Call call);
    template <class Step>
    Status drive_tls(bool wait, Step step);

    Family family() const { return settings_.local_address ? settings_.local_address->family : Family::Ipv4; }
    Descriptor new_descriptor(Family wanted) const;
    void become_connected(Descriptor descriptor);
    std::optional<std::size_t> send_plain(std::string_view bytes, bool wait);
    Status receive_plain(std::span<char> buffer, std::size_t& count, bool wait);
    bool flush_tls();
    void hang_up() noexcept override;

    Host& host_;
    SocketSettings settings_;
    Descriptor descriptor_; // Empty after a failure that left it unusable.
    bool connected_ = false;
    std::string peer_name_;
    std::unique_ptr<TlsSession> tls_;
};

} // namespace esokit::sts
