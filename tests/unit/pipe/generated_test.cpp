#include "pipe/generator/generator.hpp"
#include "pipe/language.hpp"
#include "tests/unit/generated_programs.hpp"

namespace esokit::pipe {

TEST_CASE("Generated programs give one result stepped, plain and optimised", "[generated]") {
    testing::check_runs_agree(language(), generator());
}

TEST_CASE("The generator reaches each of its features") {
    testing::check_features(generator());
}

} // namespace esokit::pipe
