#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>

namespace esokit {

// SplitMix64. The standard's distributions differ between libraries; these numbers are the same everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
    std::size_t below(std::size_t end) {
        assert(end > 0);
        return static_cast<std::size_t>(next() % end);
    }
    std::size_t between(std::size_t least, std::size_t most) { return least + below(most - least + 1); }

private:
    std::uint64_t state_;
};

} // namespace esokit
