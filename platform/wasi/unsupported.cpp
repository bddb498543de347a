#include "platform/processes.hpp"
#include "platform/sockets.hpp"

#include <cerrno>

// WASI has neither processes nor sockets. `Host::require` tells the user so before any of these is reached.
namespace esokit::platform {
namespace {

template <class Result>
Result unsupported() {
    errno = ENOTSUP;
    return Result();
}

} // namespace

std::optional<ChildResult> run_child(const ChildCommand&, std::chrono::milliseconds, const std::function<void()>&) {
    return unsupported<std::optional<ChildResult>>();
}

Address any_address(Family, std::uint16_t) {
    return unsupported<Address>();
}

std::vector<Address> parse_address(const std::string&, std::uint16_t, Family) {
    return unsupported<std::vector<Address>>();
}

std::vector<Address> resolve_name(const std::string&, std::uint16_t, Family) {
    return unsupported<std::vector<Address>>();
}

Descriptor open_socket(Protocol, Family, const std::optional<Address>&, bool) {
    return unsupported<Descriptor>();
}

bool allow_broadcast(int, bool) {
    return unsupported<bool>();
}

bool start_connecting(int, const Address&) {
    return unsupported<bool>();
}

bool has_connected(int) {
    return unsupported<bool>();
}

Descriptor accept_client(int) {
    return unsupported<Descriptor>();
}

std::optional<std::size_t> send_some(int, std::string_view, const Address*) {
    return unsupported<std::optional<std::size_t>>();
}

void stop_sending(int) {
    unsupported<void>();
}

std::size_t undelivered_bytes(int) {
    return unsupported<std::size_t>();
}

} // namespace esokit::platform
