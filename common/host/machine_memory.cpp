#include "common/host/machine_memory.hpp"

#include "common/host/descriptor.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

namespace esokit {
namespace {

// The file is missing outside a container, and holds "max" in one without a limit.
std::size_t container_memory() {
    const Descriptor file(open("/sys/fs/cgroup/memory.max", O_RDONLY | O_CLOEXEC));
    std::array<char, 32> text{};
    std::size_t bytes = SIZE_MAX;
    if (file && read(file.number(), text.data(), text.size()) > 0) std::from_chars(text.begin(), text.end(), bytes);
    return bytes;
}

} // namespace

std::size_t machine_memory() {
    const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    std::size_t bytes = std::min(physical, container_memory());
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0) bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
    }
    return bytes;
}

} // namespace esokit
