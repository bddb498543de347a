#include "sts/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::sts {
namespace {

std::string bytecode_of(std::string_view text, bool optimize) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    return language().disassemble(files, test.host, {.optimize = optimize});
}

} // namespace

TEST_CASE("arithmetic that can repeat gets fast instructions, with a fallback") {
    const std::string_view program = "local x 1; loop (< $x 9) {set $x (- (* $x $x) (* 2 $x))}";
    CHECK(testing::contains(bytecode_of(program, true), "SubtractProduct   2 $x"));
    CHECK(testing::contains(bytecode_of(program, true), "fallback:"));
    CHECK_FALSE(testing::contains(bytecode_of(program, false), "fallback:"));
    CHECK_FALSE(testing::contains(bytecode_of("local x (* 2 3)", true), "fallback:"));
}

TEST_CASE("the previous value is kept only where it can be read") {
    CHECK_FALSE(testing::contains(bytecode_of("if 1 {print a}; else {print b}", true), "Remember"));
    CHECK(testing::contains(bytecode_of("pass 1; else {print b}", true), "Remember"));
}

} // namespace esokit::sts
