#pragma once

#include <cstddef>

namespace esokit {

// The memory that this process can hope for: the machine's, or less in a container or under `ulimit`.
std::size_t machine_memory();

} // namespace esokit
