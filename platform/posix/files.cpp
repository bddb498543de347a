#include "platform/files.hpp"

#include "platform/paths.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>

namespace esokit::platform {

static_assert(atomic_write_bytes <= PIPE_BUF && max_path_bytes == PATH_MAX);

// tee(2) copies from one pipe to another without consuming.
std::optional<std::size_t> peek_pipe(int descriptor, std::span<char> buffer) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) return {};
    const Descriptor copy(ends[0]), inlet(ends[1]);
    const ssize_t count = tee(descriptor, inlet.number(), buffer.size(), SPLICE_F_NONBLOCK);
    if (count < 0) return {};
    return count > 0 ? read_some(copy.number(), buffer) : 0;
}

std::optional<std::size_t> write_quietly(int descriptor, std::string_view bytes) {
    constexpr std::array signals{SIGPIPE, SIGXFSZ};
    sigset_t ours, outer_mask, pending;
    sigemptyset(&ours);
    for (const int number : signals) sigaddset(&ours, number);
    pthread_sigmask(SIG_BLOCK, &ours, &outer_mask);
    // One that was pending already is somebody else's.
    for (const int number : signals)
        if (sigismember(&outer_mask, number) == 1 && sigpending(&pending) == 0 && sigismember(&pending, number) == 1)
            sigdelset(&ours, number);

    const std::optional<std::size_t> count = write_some(descriptor, bytes);
    const int cause = errno;
    constexpr timespec at_once{};
    while (count != bytes.size() && sigtimedwait(&ours, nullptr, &at_once) > 0) continue;
    pthread_sigmask(SIG_SETMASK, &outer_mask, nullptr);
    errno = cause;
    return count;
}

std::string system_path(const std::string& path) {
    return path;
}

std::string canonical_path(const std::string& path) {
    std::array<char, PATH_MAX> resolved;
    return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : "";
}

} // namespace esokit::platform
