#include "sts/library/host/socket.hpp"

#include <poll.h>

#include <array>
#include <cerrno>

namespace esokit::sts {
namespace {

constexpr std::size_t largest_datagram = 65536;
constexpr std::size_t tls_record_bytes = 16384;
constexpr int socket_flags = SOCK_NONBLOCK | SOCK_CLOEXEC;

bool set_socket_flag(const Descriptor& descriptor, int flag, bool on) {
    const int value = on ? 1 : 0;
    return setsockopt(descriptor.number(), SOL_SOCKET, flag, &value, sizeof value) == 0;
}

// Empty on failure.
Descriptor bound_descriptor(const SocketSettings& settings, int family) {
    const bool is_tcp = settings.protocol == Protocol::Tcp;
    Descriptor descriptor(socket(family, (is_tcp ? SOCK_STREAM : SOCK_DGRAM) | socket_flags, 0));
    if (!descriptor) return {};
    if (settings.port == 0 && !settings.local_address && !settings.listening) return descriptor;

    // A server that restarts need not wait for its old connections to time out.
    if (is_tcp) set_socket_flag(descriptor, SO_REUSEADDR, true);
    const Address address = settings.local_address.value_or(Address::any(family, settings.port));
    if (bind(descriptor.number(), address.get(), address.size) != 0) return {};
    if (settings.listening && listen(descriptor.number(), SOMAXCONN) != 0) return {};
    return descriptor;
}

} // namespace

// Repeats a system call, which gives whether it succeeded, for as long as it would block.
template <class Call>
Socket::Status Socket::retry(Host& host, short events, bool wait, Call call) {
    while (!call()) {
        if (errno == EINTR) continue;
        if (errno != EAGAIN) return Status::Failed;
        if (!wait) return Status::WouldBlock;
        host.wait_for(descriptor_.number(), events);
    }
    return Status::Done;
}

// Repeats a step of the session, carrying its bytes both ways, until it is done or the peer has closed.
template <class Step>
Socket::Status Socket::drive_tls(Host& host, bool wait, Step step) {
    std::array<char, tls_record_bytes> buffer;
    while (true) {
        host.meter().poll();
        const TlsSession::Progress progress = step();
        if (!flush_tls(host) || progress == TlsSession::Progress::Failed) return Status::Failed;
        if (progress != TlsSession::Progress::NeedsInput) return Status::Done;

        std::size_t count = 0;
        const Status status = receive_plain(host, buffer, count, wait);
        if (status != Status::Done || count == 0) return status;
        tls_->put_incoming({buffer.data(), count});
    }
}

std::unique_ptr<Socket> Socket::open(const SocketSettings& settings) {
    auto opened = std::make_unique<Socket>(settings, Descriptor());
    opened->descriptor_ = bound_descriptor(settings, opened->family());
    return opened->descriptor_ ? std::move(opened) : nullptr;
}

Socket::~Socket() {
    if (!tls_) return;
    tls_->say_goodbye();
    std::array<char, 256> goodbye;
    const std::size_t count = tls_->take_outgoing(goodbye);
    ::send(descriptor_.number(), goodbye.data(), count, MSG_NOSIGNAL);
}

bool Socket::set_broadcast(bool on) {
    return set_socket_flag(descriptor_, SO_BROADCAST, on);
}

Socket::Connection Socket::connect(Host& host, std::string_view name, std::uint16_t port) {
    if (connected_ || settings_.listening) return Connection::Refused;
    host.output().flush();
    const std::vector<Address> addresses = look_up(name, port, settings_.local_address ? family() : AF_UNSPEC);
    if (addresses.empty()) return Connection::UnknownHost;
    for (const Address& address : addresses) {
        if (!connect_to(host, address)) continue;
        connected_ = true;
        peer_name_ = name;
        return Connection::Made;
    }
    return Connection::Refused;
}

bool Socket::connect_to(Host& host, const Address& address) {
    // A descriptor serves one attempt and one family. The old one must give up its port first.
    disconnect();
    Descriptor attempt = bound_descriptor(settings_, address.family());
    if (!attempt) return false;
    if (::connect(attempt.number(), address.get(), address.size) != 0) {
        if (errno != EINPROGRESS) return false;
        host.wait_for(attempt.number(), POLLOUT);
        int error = 0;
        socklen_t size = sizeof error;
        if (getsockopt(attempt.number(), SOL_SOCKET, SO_ERROR, &error, &size) != 0 || error != 0) return false;
    }
    descriptor_ = std::move(attempt);
    return true;
}

void Socket::disconnect() {
    descriptor_ = {};
    connected_ = false;
    peer_name_.clear();
    tls_.reset();
}

Socket::Status Socket::accept(Host& host, std::unique_ptr<Socket>& client) {
    int number = -1;
    const Status status = retry(host, POLLIN, !settings_.non_blocking, [&] {
        number = accept4(descriptor_.number(), nullptr, nullptr, socket_flags);
        return number >= 0;
    });
    if (status != Status::Done) return status;
    client = std::make_unique<Socket>(SocketSettings{.non_blocking = settings_.non_blocking}, Descriptor(number));
    client->connected_ = true;
    return status;
}

std::optional<std::string> Socket::start_tls(Host& host, std::unique_ptr<TlsSession> session) {
    tls_ = std::move(session);
    TlsSession::Progress progress = TlsSession::Progress::Failed;
    const Status status = drive_tls(host, true, [&] { return progress = tls_->shake_hands(); });
    if (status == Status::Done && progress == TlsSession::Progress::Done) return std::nullopt;

    std::string cause = tls_->failure().empty() ? "it closed the connection" : tls_->failure();
    disconnect();
    return cause;
}

bool Socket::flush_tls(Host& host) {
    std::array<char, tls_record_bytes> buffer;
    while (const std::size_t count = tls_->take_outgoing(buffer))
        if (!send_plain(host, {buffer.data(), count}, true)) return false;
    return true;
}

std::optional<std::size_t> Socket::send_plain(Host& host, std::string_view bytes, bool wait) {
    std::size_t sent = 0;
    while (sent < bytes.size()) {
        host.meter().poll();
        ssize_t count = 0;
        const Status status = retry(host, POLLOUT, wait, [&] {
            count = ::send(descriptor_.number(), bytes.data() + sent, bytes.size() - sent, MSG_NOSIGNAL);
            return count >= 0;
        });
        if (status == Status::Failed) return std::nullopt;
        if (status == Status::WouldBlock) break;
        sent += static_cast<std::size_t>(count);
    }
    return sent;
}

std::optional<std::size_t> Socket::send(Host& host, std::string_view bytes) {
    if (!connected_) return std::nullopt;
    if (!tls_) return send_plain(host, bytes, !settings_.non_blocking);

    // Half a record is of no use to the peer, so this waits even on a non-blocking socket.
    for (std::size_t sent = 0; sent < bytes.size(); sent += tls_record_bytes) {
        TlsSession::Progress progress = TlsSession::Progress::Failed;
        const std::string_view record = bytes.substr(sent, tls_record_bytes);
        const Status status = drive_tls(host, true, [&] { return progress = tls_->encrypt(record); });
        if (status != Status::Done || progress != TlsSession::Progress::Done) return std::nullopt;
    }
    return bytes.size();
}

std::optional<std::size_t> Socket::send_to(Host& host, std::string_view name, std::uint16_t port,
                                           std::string_view bytes) {
    const std::vector<Address> addresses = look_up(name, port, family());
    if (addresses.empty()) return std::nullopt;
    const Address& address = addresses.front();
    const Status status = retry(host, POLLOUT, true, [&] {
        return sendto(descriptor_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL, address.get(), address.size) >= 0;
    });
    return status == Status::Done ? std::optional(bytes.size()) : std::nullopt;
}

Socket::Status Socket::receive_plain(Host& host, std::span<char> buffer, std::size_t& count, bool wait) {
    return retry(host, POLLIN, wait, [&] {
        const ssize_t received = recv(descriptor_.number(), buffer.data(), buffer.size(), 0);
        count = received < 0 ? 0 : static_cast<std::size_t>(received);
        return received >= 0;
    });
}

Socket::Status Socket::receive(Host& host, String& bytes) {
    const auto storage = std::make_unique_for_overwrite<char[]>(largest_datagram);
    const std::span<char> buffer(storage.get(), largest_datagram);
    const bool wait = !settings_.non_blocking;
    std::size_t count = 0;
    const Status status = tls_ ? drive_tls(host, wait, [&] { return tls_->decrypt(buffer, count); })
                               : receive_plain(host, buffer, count, wait);
    bytes.assign(buffer.data(), count);
    return status;
}

bool Socket::would_block(Host& host) {
    // Bytes on the wire need not be data: they may be half a record, or a message of TLS itself.
    if (tls_) return drive_tls(host, false, [&] { return tls_->peek(); }) == Status::WouldBlock;
    pollfd request{descriptor_.number(), POLLIN, 0};
    return descriptor_ && poll(&request, 1, 0) <= 0;
}

} // namespace esokit::sts
