#include "shtriped/generator/generator.hpp"
#include "shtriped/language.hpp"
#include "tests/unit/generated_programs.hpp"

namespace esokit::shtriped {

TEST_CASE("Generated programs give one result stepped, plain and optimised", "[generated]") {
    testing::check_runs_agree(language(), generator());
}

TEST_CASE("The generator reaches each of its features") {
    testing::check_features(generator());
}

} // namespace esokit::shtriped
