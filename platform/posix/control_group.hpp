#pragma once

#include <cstdint>
#include <string>

namespace esokit::platform {

// The least memory limit of this process's control group and its ancestors, in version 1 or 2; UINT64_MAX if there is
// none. /proc and the mounted groups are looked for below `root`.
std::uint64_t control_group_memory(const std::string& root = {});

} // namespace esokit::platform
