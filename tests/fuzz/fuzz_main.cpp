#include "tests/fuzz/exercise.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (const auto fault = esokit::testing::exercise(ESOKIT_FUZZ_TARGET, {reinterpret_cast<const char*>(data), size})) {
        std::fprintf(stderr, "%s\n", fault->c_str());
        std::abort();
    }
    return 0;
}
