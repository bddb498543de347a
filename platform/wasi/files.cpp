#include "platform/files.hpp"

#include "platform/paths.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

// WASI has no `realpath`, and only the system can see through Windows' junctions, short names and letter case. So our
// runtimes add this call. It takes a path as WASI's own calls do, and gives one as the system spells it.
extern "C" [[clang::import_module("wasi_snapshot_preview1"), clang::import_name("path_canonicalize")]] int
path_canonicalize(const char* path, std::size_t path_size, char* buffer, std::size_t room, std::size_t* size);

namespace esokit::platform {
namespace {

std::string working_folder() {
    std::array<char, max_path_bytes> buffer;
    return getcwd(buffer.data(), buffer.size()) != nullptr ? buffer.data() : "";
}

} // namespace

std::optional<std::size_t> peek_pipe(int /*descriptor*/, std::span<char> /*buffer*/) {
    errno = ENOTSUP;
    return {};
}

std::optional<std::size_t> write_quietly(int descriptor, std::string_view bytes) {
    return write_some(descriptor, bytes);
}

// WASI's paths all start at `/`. On Windows, what follows it is the system's own path, as in /C:\Users, which the C
// library and the runtime pass on as one name.
std::string system_path(const std::string& path) {
    if (path.empty() || path_syntax() == PathSyntax::Posix) return path;
    std::string full = full_path(working_folder().erase(0, 1), path);
    std::ranges::replace(full, '/', '\\');
    return full.empty() ? "" : '/' + full;
}

std::string canonical_path(const std::string& path) {
    const std::string name = system_path(path);
    errno = ENOENT;
    if (name.empty() || share_or_device_of(path).starts_with("//./")) return {};
    const std::string below_root = (name.starts_with('/') ? name : working_folder() + '/' + name).substr(1);
    std::array<char, max_path_bytes> buffer;
    std::size_t size = 0;
    errno = path_canonicalize(below_root.data(), below_root.size(), buffer.data(), buffer.size(), &size);
    if (errno != 0) return {};
    // A link may lead to a name that we would read as another, such as one that ends in a dot.
    const std::string found = with_slashes({buffer.data(), size});
    const std::string full = full_path("", found);
    errno = ENOENT;
    return fold_case(as_prefix(full)) == fold_case(as_prefix(found)) ? full : "";
}

} // namespace esokit::platform
