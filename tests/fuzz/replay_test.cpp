#include "common/host/files.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tests/unit/catch.hpp"
#include "tools/languages.hpp"

#include <filesystem>
#include <random>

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

TEST_CASE("The analysis of a damaged program keeps its promises") {
    std::mt19937 random(1);
    for (const Language* language : all_languages()) {
        const std::string path = formatted("{}/fizzbuzz{}", ESOKIT_EXAMPLES, language->info().extension);
        const std::string sound = read_file(path);
        for (int round = 0; round < 150; ++round) {
            std::string text = sound;
            for (int edit = 0; edit < 3; ++edit) {
                const std::size_t from = random() % text.size();
                const std::size_t to = random() % text.size();
                const std::size_t size = random() % 6;
                text.replace(to, random() % 6, text.substr(from, size));
            }
            CAPTURE(text);
            const std::string fault = exercise_front_end(*language, text).value_or("");
            CAPTURE(fault);
            REQUIRE(fault.empty());
        }
    }
}

} // namespace
} // namespace esokit::testing
