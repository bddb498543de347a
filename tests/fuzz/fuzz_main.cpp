#include "tests/fuzz/exercise.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const target = std::getenv("ESOKIT_FUZZ_TARGET");
    if (target == nullptr) {
        std::fprintf(stderr, "ESOKIT_FUZZ_TARGET must name a target; ./dev fuzz sets it\n");
        std::_Exit(2);
    }
    if (const auto fault = esokit::testing::exercise(target, {reinterpret_cast<const char*>(data), size})) {
        std::fprintf(stderr, "%s\n", fault->c_str());
        std::abort();
    }
    return 0;
}
