#pragma once

#include <sys/socket.h>

#include <cstdint>
#include <string_view>
#include <vector>

namespace esokit::sts {

// An IPv4 or IPv6 address with a port.
struct Address {
    sockaddr_storage storage{};
    socklen_t size = 0;

    // Every interface of this machine.
    static Address any(int family, std::uint16_t port);

    int family() const { return storage.ss_family; }
    const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
};

// Whether it is written in digits, and so needs no lookup.
bool is_numeric_address(std::string_view name);
// Empty if the name is unknown. `family` may be AF_UNSPEC. The wait obeys the current meter.
std::vector<Address> look_up(std::string_view name, std::uint16_t port, int family);

} // namespace esokit::sts
