#include "platform/sockets.hpp"

#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace esokit::platform {
namespace {

constexpr int socket_flags = SOCK_NONBLOCK | SOCK_CLOEXEC;

int native_family(Family family) {
    return family == Family::Ipv4 ? AF_INET : family == Family::Ipv6 ? AF_INET6 : AF_UNSPEC;
}

const sockaddr* native_address(const Address& address) {
    return reinterpret_cast<const sockaddr*>(address.storage.data());
}

Address address_from(int family, const void* native, socklen_t size) {
    static_assert(sizeof(Address::storage) >= sizeof(sockaddr_storage));
    Address address{.family = family == AF_INET6 ? Family::Ipv6 : Family::Ipv4, .size = size};
    std::memcpy(address.storage.data(), native, size);
    return address;
}

std::vector<Address> ask_resolver(const std::string& name, std::uint16_t port, Family family, int flags) {
    addrinfo hints{};
    hints.ai_family = native_family(family);
    hints.ai_socktype = SOCK_STREAM; // Any one type will do: without it, each address comes once per type.
    hints.ai_flags = flags | AI_NUMERICSERV;
    addrinfo* first = nullptr;
    if (getaddrinfo(name.c_str(), std::to_string(port).c_str(), &hints, &first) != 0) return {};

    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);
    std::vector<Address> addresses;
    for (const addrinfo* entry = first; entry != nullptr; entry = entry->ai_next)
        addresses.push_back(address_from(entry->ai_family, entry->ai_addr, entry->ai_addrlen));
    return addresses;
}

bool set_socket_flag(int socket, int flag, bool on) {
    const int value = on ? 1 : 0;
    return setsockopt(socket, SOL_SOCKET, flag, &value, sizeof value) == 0;
}

} // namespace

Address any_address(Family family, std::uint16_t port) {
    if (family == Family::Ipv6) {
        sockaddr_in6 native{};
        native.sin6_family = AF_INET6;
        native.sin6_port = htons(port);
        return address_from(AF_INET6, &native, sizeof native);
    }
    sockaddr_in native{};
    native.sin_family = AF_INET;
    native.sin_port = htons(port);
    return address_from(AF_INET, &native, sizeof native);
}

std::vector<Address> parse_address(const std::string& name, std::uint16_t port, Family family) {
    return ask_resolver(name, port, family, AI_NUMERICHOST);
}

std::vector<Address> resolve_name(const std::string& name, std::uint16_t port, Family family) {
    return ask_resolver(name, port, family, 0);
}

Descriptor open_socket(Protocol protocol, Family family, const std::optional<Address>& local, bool listening) {
    const bool is_tcp = protocol == Protocol::Tcp;
    Descriptor opened(socket(native_family(family), (is_tcp ? SOCK_STREAM : SOCK_DGRAM) | socket_flags, 0));
    if (!opened || !local) return opened;

    // A server that restarts need not wait for its old connections to time out.
    if (is_tcp) set_socket_flag(opened.number(), SO_REUSEADDR, true);
    if (bind(opened.number(), native_address(*local), local->size) != 0) return {};
    if (listening && listen(opened.number(), SOMAXCONN) != 0) return {};
    return opened;
}

bool allow_broadcast(int socket, bool on) {
    return set_socket_flag(socket, SO_BROADCAST, on);
}

bool start_connecting(int socket, const Address& address) {
    return connect(socket, native_address(address), address.size) == 0 || errno == EINPROGRESS;
}

bool has_connected(int socket) {
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size) == 0 && error == 0;
}

Descriptor accept_client(int listener) {
    // Linux passes on a new connection's pending error, which accept(2) says to treat like EAGAIN.
    constexpr std::array errors_of_the_client{ECONNABORTED, ENETDOWN,     EPROTO,     ENOPROTOOPT, EHOSTDOWN,
                                              ENONET,       EHOSTUNREACH, EOPNOTSUPP, ENETUNREACH};
    Descriptor client(accept4(listener, nullptr, nullptr, socket_flags));
    if (!client && std::ranges::count(errors_of_the_client, errno) > 0) errno = EAGAIN;
    return client;
}

std::optional<std::size_t> send_some(int socket, std::string_view bytes, const Address* receiver) {
    const ssize_t count =
        sendto(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL,
               receiver != nullptr ? native_address(*receiver) : nullptr, receiver != nullptr ? receiver->size : 0);
    return count >= 0 ? std::optional<std::size_t>(count) : std::nullopt;
}

void stop_sending(int socket) {
    shutdown(socket, SHUT_WR);
}

std::size_t undelivered_bytes(int socket) {
    int count = 0;
    return ioctl(socket, SIOCOUTQ, &count) == 0 ? static_cast<std::size_t>(count) : 0;
}

} // namespace esokit::platform
