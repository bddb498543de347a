#pragma once

#include "common/host/host.hpp"

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace esokit::sts {

// The client's side of a TLS connection. It does no input or output: its owner carries the encrypted bytes, and so
// decides how to wait for them.
class TlsSession {
public:
    enum class Progress { Done, NeedsInput, Closed, Failed };

    virtual ~TlsSession() = default;

    // Fails unless the peer's certificate is trusted and names the host.
    virtual Progress shake_hands() = 0;
    virtual Progress encrypt(std::string_view bytes) = 0;
    // Stores at least one byte when it gives Done.
    virtual Progress decrypt(std::span<char> buffer, std::size_t& count) = 0;
    // What `decrypt` would give, taking nothing.
    virtual Progress peek() = 0;
    virtual void say_goodbye() noexcept = 0;
    // The cause of the last Failed.
    virtual const std::string& failure() const = 0;

    virtual void put_incoming(std::string_view encrypted) = 0;
    // 0 when nothing waits to be sent.
    virtual std::size_t take_outgoing(std::span<char> buffer) noexcept = 0;
};

std::unique_ptr<TlsSession> make_tls_session(Host& host, std::string_view action, const std::string& peer_name);

} // namespace esokit::sts
