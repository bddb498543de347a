#include "platform/platform.hpp"
#include "platform/posix/control_group.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>

namespace esokit::platform {

std::size_t machine_memory() {
    static const std::uint64_t group_limit = control_group_memory();
    const auto physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    std::uint64_t bytes = std::min<std::uint64_t>({physical, group_limit, SIZE_MAX});
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0) bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    }
    return static_cast<std::size_t>(bytes);
}

bool can_allocate(std::size_t bytes) {
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block != MAP_FAILED && munmap(block, bytes) == 0;
}

void prefer_huge_pages(void* block, std::size_t bytes) {
    constexpr std::size_t worthwhile_bytes = std::size_t{4} << 20;
    if (bytes < worthwhile_bytes) return;
    // From the start of its first page, so that the mapping stays in one piece and can still grow in place.
    const std::size_t before = reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(getpagesize());
    madvise(static_cast<char*>(block) - before, before + bytes, MADV_HUGEPAGE);
}

} // namespace esokit::platform
