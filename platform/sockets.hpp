#pragma once

#include "platform/files.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// No socket blocks. `read_some` receives from one, and `wait_until_ready` waits for one.
namespace esokit::platform {

enum class Protocol { Tcp, Udp };
enum class Family { Any, Ipv4, Ipv6 };

// An address with a port, in the system's own form.
struct Address {
    Family family = Family::Any;
    std::array<std::uint64_t, 16> storage{};
    std::uint32_t size = 0;
};

// Every interface of this machine.
Address any_address(Family family, std::uint16_t port);
// Both are empty if the name is unknown. The first takes digits only; the second may wait long for a name server.
std::vector<Address> parse_address(const std::string& name, std::uint16_t port, Family family);
std::vector<Address> resolve_name(const std::string& name, std::uint16_t port, Family family);

// Bound to `local`, if that is given.
Descriptor open_socket(Protocol protocol, Family family, const std::optional<Address>& local, bool listening);
bool allow_broadcast(int socket, bool on);

// When the socket is ready to write, `has_connected` tells how it went.
bool start_connecting(int socket, const Address& address);
bool has_connected(int socket);
// EAGAIN also stands for a client whose connection failed while it waited.
Descriptor accept_client(int listener);

// To the connected peer, unless there is a `receiver`.
std::optional<std::size_t> send_some(int socket, std::string_view bytes, const Address* receiver = nullptr);
// The peer sees the end after all that was sent.
void stop_sending(int socket);
// How much was sent that the peer's system has not yet acknowledged.
std::size_t undelivered_bytes(int socket);

} // namespace esokit::platform
