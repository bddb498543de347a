#include "sts/library/host/socket.hpp"

#include "common/host/offload.hpp"

#include <array>
#include <cerrno>
#include <new>

namespace esokit::sts {
namespace {

constexpr std::size_t largest_datagram = 65536;
constexpr std::size_t tls_record_bytes = 16384;

} // namespace

std::vector<Address> look_up(std::string_view name, std::uint16_t port, Family family) {
    constexpr std::size_t longest_name = 1024;
    if (name.empty() || name.size() > longest_name || name.find('\0') != std::string_view::npos) return {};
    const std::string owned(name);
    if (!platform::parse_address(owned, port, Family::Any).empty()) return platform::parse_address(owned, port, family);
    return offload([owned, port, family] { return platform::resolve_name(owned, port, family); });
}

// Repeats a system call, which gives whether it succeeded, for as long as it would block.
template <class Call>
Socket::Status Socket::retry(Direction direction, bool wait, Call call) {
    while (!call()) {
        if (errno == EINTR) continue;
        if (errno != EAGAIN) return Status::Failed;
        if (!wait) return Status::WouldBlock;
        host_.wait_for(descriptor_.number(), direction);
    }
    return Status::Done;
}

// Repeats a step of the session, carrying its bytes both ways, until it is done or the peer has closed.
template <class Step>
Socket::Status Socket::drive_tls(bool wait, Step step) {
    std::array<char, tls_record_bytes> buffer;
    while (true) {
        host_.meter().poll();
        const TlsSession::Progress progress = step();
        if (!flush_tls() || progress == TlsSession::Progress::Failed) return Status::Failed;
        if (progress != TlsSession::Progress::NeedsInput) return Status::Done;

        std::size_t count = 0;
        const Status status = receive_plain(buffer, count, wait);
        if (status != Status::Done || count == 0) return status;
        tls_->put_incoming({buffer.data(), count});
    }
}

std::unique_ptr<Socket> Socket::open(Host& host, const SocketSettings& settings) {
    auto opened = std::make_unique<Socket>(host, settings);
    opened->descriptor_ = opened->new_descriptor(opened->family());
    return opened->descriptor_ ? std::move(opened) : nullptr;
}

Descriptor Socket::new_descriptor(Family wanted) const {
    std::optional<Address> local = settings_.local_address;
    if (!local && (settings_.port != 0 || settings_.listening)) local = platform::any_address(wanted, settings_.port);
    return platform::open_socket(settings_.protocol, wanted, local, settings_.listening);
}

Socket::Connection Socket::connect(std::string_view name, std::uint16_t port) {
    if (connected_ || settings_.listening) return Connection::Refused;
    host_.output().flush();
    const std::vector<Address> addresses = look_up(name, port, settings_.local_address ? family() : Family::Any);
    if (addresses.empty()) return Connection::UnknownHost;
    for (const Address& address : addresses) {
        // A descriptor serves one attempt and one family. The old one must give up its port first.
        descriptor_ = {};
        Descriptor attempt = new_descriptor(address.family);
        if (!attempt || !platform::start_connecting(attempt.number(), address)) continue;
        host_.wait_for(attempt.number(), Direction::Write);
        if (!platform::has_connected(attempt.number())) continue;
        become_connected(std::move(attempt));
        peer_name_ = name;
        return Connection::Made;
    }
    return Connection::Refused;
}

void Socket::become_connected(Descriptor descriptor) {
    host_.connections().add(*this);
    descriptor_ = std::move(descriptor);
    connected_ = true;
}

void Socket::hang_up() noexcept {
    if (!std::exchange(connected_, false)) return;
    std::string goodbye;
    try {
        if (tls_) tls_->say_goodbye();
        std::array<char, 256> buffer;
        while (const std::size_t count = tls_ ? tls_->take_outgoing(buffer) : 0) goodbye.append(buffer.data(), count);
    } catch (const std::bad_alloc&) {
        goodbye.clear();
    }
    host_.connections().remove(*this);
    host_.connections().close_gently(std::move(descriptor_), std::move(goodbye));
    peer_name_.clear();
    tls_.reset();
}

Socket::Status Socket::accept(std::unique_ptr<Socket>& client) {
    Descriptor accepted;
    const Status status = retry(Direction::Read, !settings_.non_blocking, [&] {
        accepted = platform::accept_client(descriptor_.number());
        return static_cast<bool>(accepted);
    });
    if (status != Status::Done) return status;
    client = std::make_unique<Socket>(host_, SocketSettings{.non_blocking = settings_.non_blocking});
    client->become_connected(std::move(accepted));
    return status;
}

std::optional<std::string> Socket::start_tls(std::unique_ptr<TlsSession> session) {
    tls_ = std::move(session);
    TlsSession::Progress progress = TlsSession::Progress::Failed;
    const Status status = drive_tls(true, [&] { return progress = tls_->shake_hands(); });
    if (status == Status::Done && progress == TlsSession::Progress::Done) return std::nullopt;

    std::string cause = tls_->failure().empty() ? "it closed the connection" : tls_->failure();
    hang_up();
    return cause;
}

bool Socket::flush_tls() {
    std::array<char, tls_record_bytes> buffer;
    while (const std::size_t count = tls_->take_outgoing(buffer))
        if (!send_plain({buffer.data(), count}, true)) return false;
    return true;
}

std::optional<std::size_t> Socket::send_plain(std::string_view bytes, bool wait) {
    std::size_t sent = 0;
    while (sent < bytes.size()) {
        host_.meter().poll();
        const Status status = retry(Direction::Write, wait, [&] {
            const std::optional<std::size_t> count = platform::send_some(descriptor_.number(), bytes.substr(sent));
            sent += count.value_or(0);
            return count.has_value();
        });
        if (status == Status::Failed) return std::nullopt;
        if (status == Status::WouldBlock) break;
    }
    return sent;
}

std::optional<std::size_t> Socket::send(std::string_view bytes) {
    if (!connected_) return std::nullopt;
    if (!tls_) return send_plain(bytes, !settings_.non_blocking);

    // Half a record is of no use to the peer, so this waits even on a non-blocking socket.
    for (std::size_t sent = 0; sent < bytes.size(); sent += tls_record_bytes) {
        TlsSession::Progress progress = TlsSession::Progress::Failed;
        const std::string_view record = bytes.substr(sent, tls_record_bytes);
        const Status status = drive_tls(true, [&] { return progress = tls_->encrypt(record); });
        if (status != Status::Done || progress != TlsSession::Progress::Done) return std::nullopt;
    }
    return bytes.size();
}

std::optional<std::size_t> Socket::send_to(std::string_view name, std::uint16_t port, std::string_view bytes) {
    const std::vector<Address> addresses = look_up(name, port, family());
    if (addresses.empty()) return std::nullopt;
    const Address& address = addresses.front();
    const Status status = retry(Direction::Write, true,
                                [&] { return platform::send_some(descriptor_.number(), bytes, &address).has_value(); });
    return status == Status::Done ? std::optional(bytes.size()) : std::nullopt;
}

Socket::Status Socket::receive_plain(std::span<char> buffer, std::size_t& count, bool wait) {
    return retry(Direction::Read, wait, [&] {
        const std::optional<std::size_t> received = platform::read_some(descriptor_.number(), buffer);
        count = received.value_or(0);
        return received.has_value();
    });
}

Socket::Status Socket::receive(String& bytes) {
    const auto storage = std::make_unique_for_overwrite<char[]>(largest_datagram);
    const std::span<char> buffer(storage.get(), largest_datagram);
    const bool wait = !settings_.non_blocking;
    std::size_t count = 0;
    const Status status =
        tls_ ? drive_tls(wait, [&] { return tls_->decrypt(buffer, count); }) : receive_plain(buffer, count, wait);
    bytes.assign(buffer.data(), count);
    return status;
}

bool Socket::would_block() {
    // Bytes on the wire need not be data: they may be half a record, or a message of TLS itself.
    if (tls_) return drive_tls(false, [&] { return tls_->peek(); }) == Status::WouldBlock;
    return descriptor_ &&
           !platform::wait_until_ready(descriptor_.number(), Direction::Read, std::chrono::milliseconds(0));
}

} // namespace esokit::sts
