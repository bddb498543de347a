#include "platform/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace esokit::platform {

std::optional<std::size_t> peek_pipe(int /*descriptor*/, std::span<char> /*buffer*/) {
    errno = ENOTSUP;
    return {};
}

std::optional<std::size_t> write_quietly(int descriptor, std::string_view bytes) {
    return write_some(descriptor, bytes);
}

// WASI's C library has no `realpath`, so this walks the path a name at a time.
std::string canonical_path(const std::string& path) {
    constexpr int most_links = 40;
    std::array<char, max_path_bytes> buffer;
    if (path.empty() || getcwd(buffer.data(), buffer.size()) == nullptr) return {};
    std::string rest = path.starts_with('/') ? path : buffer.data() + ('/' + path);
    std::string resolved;
    for (int links = 0; !rest.empty();) {
        const std::size_t name_end = std::min(rest.find('/'), rest.size());
        const std::string name = rest.substr(0, name_end);
        const bool must_be_folder = name_end < rest.size();
        rest.erase(0, name_end + 1);
        if (name == ".." && !resolved.empty()) resolved.erase(resolved.rfind('/'));
        if (name.empty() || name == "." || name == "..") continue;

        std::string next = resolved + '/';
        next += name;
        struct stat status {};
        if (lstat(next.c_str(), &status) != 0) return {};
        if (!S_ISLNK(status.st_mode)) {
            errno = ENOTDIR;
            if (must_be_folder && !S_ISDIR(status.st_mode)) return {};
            resolved = std::move(next);
            continue;
        }
        errno = ELOOP;
        const ssize_t size = ++links <= most_links ? readlink(next.c_str(), buffer.data(), buffer.size()) : -1;
        if (size <= 0) return {};
        rest.insert(0, std::string(buffer.data(), size) + (must_be_folder ? "/" : ""));
        if (buffer[0] == '/') resolved.clear();
    }
    return resolved.empty() ? "/" : resolved;
}

} // namespace esokit::platform
