#include "pipe/compiler/loop_analysis.hpp"
#include "pipe/language.hpp"
#include "tests/unit/extreme_shapes.hpp"

namespace esokit::pipe {
namespace {

using testing::repeated;

std::size_t leaps_in(std::string_view text) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    const std::string code = language().disassemble(files, test.host, {});
    std::size_t count = 0;
    for (std::size_t at = code.find("leap"); at != std::string::npos; at = code.find("leap", at + 1)) ++count;
    return count;
}

testing::Ran run_both_ways(const std::string& text) {
    INFO(text.substr(0, 2000));
    const HostSettings settings{.limits = {.timeout_seconds = testing::ample_seconds}};
    testing::Ran optimised = testing::run_program(language(), text, "", {}, settings);
    testing::require_same(optimised, testing::run_program(language(), text, "", {.optimize = false}, settings));
    return optimised;
}

// Fills the stack with a count up to this length, writes the length, and drains it.
std::string counting(std::size_t length, std::size_t step) {
    return "-" + repeated("+", length) + "#(-[" + repeated("+", step) + "#^#:~=?!]:>[^:?])^";
}

} // namespace

TEST_CASE("thousands of loops give one result, though not all of them leap", "[extreme]") {
    testing::for_each_seed(2, [](Random& random) {
        constexpr std::size_t count = 1500;
        std::string text;
        for (std::size_t number = 0; number < count; ++number) {
            const std::size_t length = random.between(1, 60);
            text += counting(length, random.below(3));
        }
        CHECK(run_both_ways(text).output.size() == count);
        CHECK(leaps_in(text) > count / 2);
        CHECK(leaps_in(text) < 2 * count);
    });
}

TEST_CASE("loops give one result on both sides of the limits of an instruction's bytes", "[extreme]") {
    testing::for_each_seed(20, [](Random& random) {
        const std::size_t depth = random.between(250, 260);
        const std::size_t length = random.between(250, 260);
        const std::string loop = counting(length, random.between(250, 260));
        const std::string text = loop + repeated("(", depth) + loop + repeated(")", depth);
        CHECK(run_both_ways(text).status == 0);
        CHECK(leaps_in(text) > 0);
    });
}

TEST_CASE("an error and an endless loop come in the order of the text", "[extreme]") {
    const std::string failing = "-" + repeated("+", 0x110000) + ">";
    const std::string endless = GENERATE("[+]", "[+?]", "[^+#]");
    CHECK(run_both_ways(failing + endless).status == 1);
    const std::string text = "-+>#" + endless + failing;
    CHECK(leaps_in(text) == 1);
    testing::require_timeout([&](const Limits& limits) {
        const testing::Ran ran = testing::run_program(language(), text, "", {}, {.limits = limits});
        return testing::TimedRun{ran, !ran.output.empty()};
    });
}

TEST_CASE("a leap adds so little that an endless count cannot wrap round to zero", "[extreme]") {
    for (const std::uint32_t step : {1U, 1U << 10, 1U << 18, 1U << 26}) {
        const Instruction body[] = {{.opcode = Use::Add, .operand = step}, {.opcode = Use::JumpIfNotZero}};
        LoopSummary loop = summarise_loop(body).value();
        const Value gain = leap(loop, nullptr, 0);
        CHECK(gain <= 1 << 22);
        CHECK((gain > 0) == (step < 1 << 20));
    }
}

} // namespace esokit::pipe
