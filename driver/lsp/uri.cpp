#include "driver/lsp/uri.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "platform/paths.hpp"

#include <charconv>

namespace esokit::lsp {

std::string path_of_uri(std::string_view uri) {
    if (to_lower_ascii(uri.substr(0, 5)) != "file:") return {};
    uri.remove_prefix(5);
    for (const std::string_view authority : {"//localhost/", "///"})
        if (uri.starts_with(authority)) uri.remove_prefix(authority.size() - 1);
    // Another host is a network share, which only Windows has paths for.
    const bool is_windows = platform::path_syntax() == platform::PathSyntax::Windows;
    if (!uri.starts_with('/') || (uri.starts_with("//") && !is_windows)) return {};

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
    if (is_windows && !path.starts_with("//")) path.erase(0, 1); // A drive is written as /C:.
    return platform::is_absolute(path) ? platform::full_path("", path) : "";
}

std::string uri_of_path(std::string_view path) {
    constexpr std::string_view unescaped = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    const std::string full = platform::full_path("", path);
    const std::size_t drive_size = full.starts_with('/') ? 0 : full.find(':') + 1;
    std::string uri = platform::share_or_device_of(full).empty() ? "file://" : "file:";
    if (drive_size > 0) uri += '/' + full.substr(0, drive_size);
    for (const char byte : full.substr(drive_size)) {
        if (unescaped.find(byte) != std::string_view::npos)
            uri.push_back(byte);
        else
            uri += formatted("%{:02X}", static_cast<unsigned char>(byte));
    }
    return uri;
}

} // namespace esokit::lsp
