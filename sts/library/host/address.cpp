#include "sts/library/host/address.hpp"

#include "common/host/offload.hpp"

#include <netdb.h>
#include <netinet/in.h>

#include <cstring>
#include <memory>
#include <string>

namespace esokit::sts {
namespace {

template <class Native>
Address address_from(const Native* native, socklen_t size = sizeof(Native)) {
    Address address;
    std::memcpy(&address.storage, native, size);
    address.size = size;
    return address;
}

std::vector<Address> ask_resolver(const std::string& name, std::uint16_t port, int family, int flags) {
    addrinfo hints{};
    hints.ai_family = family;
    hints.ai_socktype = SOCK_STREAM; // Any one type will do: without it, each address comes once per type.
    hints.ai_flags = flags | AI_NUMERICSERV;
    addrinfo* first = nullptr;
    if (getaddrinfo(name.c_str(), std::to_string(port).c_str(), &hints, &first) != 0) return {};

    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);
    std::vector<Address> addresses;
    for (const addrinfo* entry = first; entry != nullptr; entry = entry->ai_next)
        addresses.push_back(address_from(entry->ai_addr, entry->ai_addrlen));
    return addresses;
}

bool could_name_a_host(std::string_view name) {
    return !name.empty() && name.size() < NI_MAXHOST && name.find('\0') == std::string_view::npos;
}

} // namespace

Address Address::any(int family, std::uint16_t port) {
    if (family == AF_INET6) {
        sockaddr_in6 native{};
        native.sin6_family = AF_INET6;
        native.sin6_port = htons(port);
        return address_from(&native);
    }
    sockaddr_in native{};
    native.sin_family = AF_INET;
    native.sin_port = htons(port);
    return address_from(&native);
}

bool is_numeric_address(std::string_view name) {
    return could_name_a_host(name) && !ask_resolver(std::string(name), 0, AF_UNSPEC, AI_NUMERICHOST).empty();
}

std::vector<Address> look_up(std::string_view name, std::uint16_t port, int family) {
    if (!could_name_a_host(name)) return {};
    if (is_numeric_address(name)) return ask_resolver(std::string(name), port, family, AI_NUMERICHOST);
    return offload([owned = std::string(name), port, family] { return ask_resolver(owned, port, family, 0); });
}

} // namespace esokit::sts
