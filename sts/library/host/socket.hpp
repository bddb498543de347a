#pragma once

#include "common/host/host.hpp"
#include "sts/library/host/address.hpp"
#include "sts/library/host/tls.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace esokit::sts {

enum class Protocol { Tcp, Udp };

struct SocketSettings {
    Protocol protocol = Protocol::Tcp;
    std::uint16_t port = 0;                    // 0 lets the system choose.
    std::optional<Address> local_address = {}; // With the port. Every interface when unset.
    bool non_blocking = false;
    bool listening = false;
};

// The descriptor never blocks. A blocking socket waits through its Host instead, and so obeys the limits.
class Socket {
public:
    enum class Status { Done, WouldBlock, Failed };
    enum class Connection { Made, UnknownHost, Refused };

    // Null on failure.
    static std::unique_ptr<Socket> open(const SocketSettings& settings);

    Socket(const SocketSettings& settings, Descriptor descriptor)
        : settings_(settings), descriptor_(std::move(descriptor)) {}
    ~Socket();
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;

    Protocol protocol() const { return settings_.protocol; }
    // The name that `connect` was given; empty until it succeeds.
    const std::string& peer_name() const { return peer_name_; }
    bool is_encrypted() const { return tls_ != nullptr; }

    bool set_broadcast(bool on);
    // Tries each address of the name in turn, and waits even if the socket is non-blocking.
    Connection connect(Host& host, std::string_view name, std::uint16_t port);
    Status accept(Host& host, std::unique_ptr<Socket>& client);
    // Gives the cause of a failure. That closes the socket, so nothing meant to be secret can be sent in the clear.
    std::optional<std::string> start_tls(Host& host, std::unique_ptr<TlsSession> session);

    // These two give the number of bytes sent.
    std::optional<std::size_t> send(Host& host, std::string_view bytes);
    std::optional<std::size_t> send_to(Host& host, std::string_view name, std::uint16_t port, std::string_view bytes);
    // What has arrived, or one datagram. Done with no bytes once the peer has closed.
    Status receive(Host& host, String& bytes);
    // Whether neither data, a close nor a client is waiting.
    bool would_block(Host& host);

private:
    template <class Call>
    Status retry(Host& host, short events, bool wait, Call call);
    template <class Step>
    Status drive_tls(Host& host, bool wait, Step step);

    int family() const { return settings_.local_address ? settings_.local_address->family() : AF_INET; }
    bool connect_to(Host& host, const Address& address);
    std::optional<std::size_t> send_plain(Host& host, std::string_view bytes, bool wait);
    Status receive_plain(Host& host, std::span<char> buffer, std::size_t& count, bool wait);
    bool flush_tls(Host& host);
    void disconnect();

    SocketSettings settings_;
    Descriptor descriptor_; // Empty after a failure that left it unusable.
    bool connected_ = false;
    std::string peer_name_;
    std::unique_ptr<TlsSession> tls_;
};

} // namespace esokit::sts
