#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/library/host/socket.hpp"
#include "sts/library/host/tables.hpp"

namespace esokit::sts {
namespace {

struct SocketResource final : Resource {
    explicit SocketResource(std::unique_ptr<Socket> opened) : socket(std::move(opened)) {}
    std::unique_ptr<Socket> socket;
};

Value socket_value(const Call& call, std::unique_ptr<Socket> socket) {
    return socket ? call.store().external(std::make_unique<SocketResource>(std::move(socket))) : Value();
}

Socket& socket_argument(const Call& call) {
    const auto* resource = call[0].is_external() ? call[0].external().as<SocketResource>() : nullptr;
    if (resource == nullptr) call.wrong_type(0, "a socket");
    return *resource->socket;
}

Socket& socket_argument(const Call& call, Protocol protocol) {
    Socket& socket = socket_argument(call);
    if (socket.protocol() != protocol)
        call.fail(protocol == Protocol::Tcp ? "needs a TCP socket, but got a UDP one"
                                            : "needs a UDP socket, but got a TCP one");
    return socket;
}

std::uint16_t port_argument(const Call& call, std::size_t index) {
    return static_cast<std::uint16_t>(whole_argument(call, index, "a port", 0, UINT16_MAX));
}

// The shell's rule for bare words suits addresses too: 127.0.0.1 is meant as written, not as the number 127.
std::string_view host_argument(const Call& call, std::size_t index) {
    const auto word = call.bare_word(index);
    return word ? *word : call.string(index);
}

Value status_code(Socket::Status status) {
    return Value(status == Socket::Status::Done ? 0.0 : status == Socket::Status::WouldBlock ? 1.0 : -1.0);
}

Value count_sent(std::optional<std::size_t> count) {
    return Value(count ? static_cast<double>(*count) : -1.0);
}

Value open_socket(const Call& call, SocketSettings settings, std::size_t address_index) {
    settings.port = port_argument(call, 0);
    settings.non_blocking = call[1].is_true();
    if (call.size() > address_index) {
        const std::vector<Address> addresses = look_up(host_argument(call, address_index), settings.port, Family::Any);
        if (addresses.empty()) return {};
        settings.local_address = addresses.front();
    }
    return socket_value(call, Socket::open(call.host(), settings));
}

Value open_tcp(Call& call) {
    return open_socket(call, {.protocol = Protocol::Tcp, .listening = call[2].is_true()}, 3);
}

Value open_udp(Call& call) {
    return open_socket(call, {.protocol = Protocol::Udp}, 2);
}

Value set_broadcast(Call& call) {
    return Value(socket_argument(call).set_broadcast(call[1].is_true()) ? 0.0 : -1.0);
}

Value tcp_connect(Call& call) {
    Socket& socket = socket_argument(call, Protocol::Tcp);
    const std::string_view name = host_argument(call, 1);
    const Socket::Connection result = socket.connect(name, port_argument(call, 2));
    return Value(result == Socket::Connection::Made ? 0.0 : result == Socket::Connection::UnknownHost ? 1.0 : 2.0);
}

Value tcp_accept(Call& call) {
    Socket& socket = socket_argument(call, Protocol::Tcp);
    call.writable(1); // A read-only cell is refused before a client is taken.
    std::unique_ptr<Socket> client;
    const Socket::Status status = socket.accept(client);
    if (client) call.writable(1) = socket_value(call, std::move(client));
    return status_code(status);
}

Value tcp_send(Call& call) {
    Socket& socket = socket_argument(call, Protocol::Tcp);
    return count_sent(socket.send(call.string(1)));
}

Value udp_send(Call& call) {
    Socket& socket = socket_argument(call, Protocol::Udp);
    const std::string_view name = host_argument(call, 1);
    const std::uint16_t port = port_argument(call, 2);
    return count_sent(socket.send_to(name, port, call.string(3)));
}

template <Protocol Kind>
Value receive_over(Call& call) {
    String bytes;
    const Socket::Status status = socket_argument(call, Kind).receive(bytes);
    return status == Socket::Status::Done ? call.store().string(bytes) : status_code(status);
}

Value tcp_would_block(Call& call) {
    return Value::flag(socket_argument(call).would_block());
}

#ifdef ESOKIT_WITH_TLS

// Gives the cause of a failure.
std::optional<std::string> start_client_tls(const Call& call, Socket& socket) {
    if (socket.is_encrypted()) return "it has started already";
    const std::string peer = socket.peer_name();
    if (peer.empty()) return "the socket is not connected to a server";
    const auto cause = socket.start_tls(make_tls_session(call.host(), call.name(), peer));
    return cause ? std::optional(formatted("`{}`: {}", visible(peer), *cause)) : std::nullopt;
}

Value enable_tls(Call& call) {
    const auto problem = start_client_tls(call, socket_argument(call, Protocol::Tcp));
    if (!problem) return Value(0.0);
    // The result alone would not tell an expired certificate from a server that speaks no TLS.
    call.host().warn(warning("cannot start TLS: " + *problem, call.runtime().frame(0).span));
    return Value(-1.0);
}

#else

Value enable_tls(Call& call) {
    refuse_missing_part(call, "TLS", "ESOKIT_WITH_TLS");
}

#endif

// Every socket action passes the sandbox first.
template <Value (*Run)(Call&)>
Value networked(Call& call) {
    call.host().require(Capability::Network, call.name());
#ifdef ESOKIT_WITH_SOCKETS
    return Run(call);
#else
    refuse_missing_part(call, "sockets", "ESOKIT_WITH_SOCKETS");
#endif
}

} // namespace

std::span<const Action> socket_actions() {
    static constexpr Action table[] = {
        {"socket-tcp", 3, 4, networked<open_tcp>},
        {"socket-udp", 2, 3, networked<open_udp>},
        {"socket-set-broadcast", 2, 2, networked<set_broadcast>},
        {"socket-tcp-connect", 3, 3, networked<tcp_connect>},
        {"socket-tcp-accept", 2, 2, networked<tcp_accept>, Reading::Cells},
        {"socket-tcp-send", 2, 2, networked<tcp_send>},
        {"socket-udp-send", 4, 4, networked<udp_send>},
        {"socket-tcp-recv", 1, 1, networked<receive_over<Protocol::Tcp>>},
        {"socket-udp-recv", 1, 1, networked<receive_over<Protocol::Udp>>},
        {"socket-tcp-would-block", 1, 1, networked<tcp_would_block>},
        {"socket-enable-ssl-client", 1, 1, networked<enable_tls>},
    };
    return table;
}

} // namespace esokit::sts
