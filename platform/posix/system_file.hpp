#pragma once

#include "platform/files.hpp"

#include <fcntl.h>

#include <array>
#include <string>

namespace esokit::platform {

// The text of a file in /proc or /sys; empty if it cannot be read.
inline std::string read_system_file(const std::string& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    std::string text;
    if (!file) return text;
    std::array<char, 4096> buffer;
    while (const std::size_t count = read_some(file.number(), buffer).value_or(0)) text.append(buffer.data(), count);
    return text;
}

} // namespace esokit::platform
