#include "tests/unit/sahutorepol/programs.hpp"

namespace esokit::sahutorepol {
namespace {

std::string listing(std::string_view text, bool optimize) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), indented(text))};
    return language().disassemble(files, test.host, {.optimize = optimize});
}

} // namespace

TEST_CASE("a listing shows optimized code, unless optimisation is off") {
    const std::string_view program =
        "$i__a do\n$i__s do\nwhile(i__a.-9)\n>i__s$i__s.i__a.i__a do\n>i__a$i__a.1 do\ndo\n";
    CHECK(testing::contains(listing(program, true), "CountAndLoop"));
    CHECK(!testing::contains(listing(program, false), "optimized"));
}

} // namespace esokit::sahutorepol
