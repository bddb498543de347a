#include "driver/lsp/uri.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <charconv>

namespace esokit::lsp {

std::string path_of_uri(std::string_view uri) {
    if (to_lower_ascii(uri.substr(0, 5)) != "file:") return {};
    uri.remove_prefix(5);
    for (const std::string_view authority : {"//localhost/", "///"})
        if (uri.starts_with(authority)) uri.remove_prefix(authority.size() - 1);
    if (!uri.starts_with('/') || uri.starts_with("//")) return {};

    std::string path;
    for (std::size_t index = 0; index < uri.size(); ++index) {
        auto byte = static_cast<unsigned char>(uri[index]);
        if (byte == '%' && index + 2 < uri.size()) {
            unsigned char escaped = 0;
            const char* const digits = uri.data() + index + 1;
            if (std::from_chars(digits, digits + 2, escaped, 16).ptr == digits + 2) {
                byte = escaped;
                index += 2;
            }
        }
        if (byte == 0) return {};
        path.push_back(static_cast<char>(byte));
    }
    return path;
}

std::string uri_of_path(std::string_view path) {
    constexpr std::string_view unescaped = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    std::string uri = "file://";
    for (const char byte : path) {
        if (unescaped.find(byte) != std::string_view::npos)
            uri.push_back(byte);
        else
            uri += formatted("%{:02X}", static_cast<unsigned char>(byte));
    }
    return uri;
}

} // namespace esokit::lsp
