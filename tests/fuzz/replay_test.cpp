#include "common/host/files.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/unit/catch.hpp"

#include <filesystem>

namespace esokit::testing {
namespace {

TEST_CASE("The inputs kept from fuzzing show no fault") {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(ESOKIT_FUZZ_INPUTS)) {
        if (!entry.is_regular_file()) continue;
        INFO(entry.path().string());
        const std::string target = entry.path().parent_path().filename();
        CHECK(exercise(target, read_file(entry.path())).value_or("").empty());
    }
}

} // namespace
} // namespace esokit::testing
