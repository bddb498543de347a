#pragma once

#include <cstdint>
#include <optional>

namespace esokit {

// What one run may use. Passing any of these ends it with status 4.
struct Limits {
    std::optional<double> timeout_seconds;
    std::optional<std::uint64_t> max_steps;
    std::uint64_t max_depth = 4'000'000;
    std::optional<std::uint64_t> max_memory_bytes; // Half of the machine's when unset.
    std::optional<std::uint64_t> max_output_bytes;
};

} // namespace esokit
