#include "sts/generator/generator.hpp"
#include "sts/language.hpp"
#include "tests/unit/generated_programs.hpp"

namespace esokit::sts {

TEST_CASE("Generated programs give one result stepped, plain and optimised", "[generated]") {
    testing::check_runs_agree(language(), generator());
}

TEST_CASE("The generator reaches each of its features") {
    testing::check_features(generator());
}

} // namespace esokit::sts
