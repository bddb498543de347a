#include "common/generator/grammar.hpp"
#include "sts/language.hpp"
#include "sts/runtime/action.hpp"
#include "tests/unit/generated_programs.hpp"
#include "tests/unit/sts/stress_grammars.hpp"

#include <cstdio>

namespace esokit::sts {
namespace {

template <class Use>
void for_each_program(std::string_view grammar_text, const Use& use) {
    const Grammar grammar(grammar_text, "    ");
    const std::uint64_t first = testing::number_from_environment("ESOKIT_SEED", 1);
    const std::uint64_t count = testing::number_from_environment("ESOKIT_PROGRAMS", 200);
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        Random random(seed);
        use(seed, grammar.derive(random, every_feature).source);
    }
}

// Gives the share of the programs that ended in an error.
double check_optimised_runs(std::string_view grammar_text) {
    double count = 0;
    double failing = 0;
    for_each_program(grammar_text, [&](std::uint64_t seed, const std::string& program) {
        const auto run = [&](bool optimize) {
            Limits limits{.timeout_seconds = 20};
            // A function that is hidden may come to call itself. Inlined calls count towards the depth too.
            limits.max_depth = seed % 16 == 1 ? 1 + seed / 16 % 8 : 100;
            return testing::run_program(language(), program, "",
                                        {.optimize = optimize, .quirks = {.all = seed % 8 == 0}},
                                        {.limits = limits, .sandbox = true});
        };
        const testing::Ran plain = run(false);
        const testing::Ran optimised = run(true);
        INFO("seed " << seed << '\n' << program);
        REQUIRE(optimised.output == plain.output);
        REQUIRE(optimised.errors == plain.errors);
        REQUIRE(optimised.status == plain.status);
        ++count;
        if (!plain.errors.empty()) ++failing;
    });
    return failing / count;
}

} // namespace

TEST_CASE("speculation never changes a result or a message", "[generated]") {
    const double failing = check_optimised_runs(speculation_grammar);
    CHECK(failing > 0.05);
    CHECK(failing < 0.6);
}

TEST_CASE("loops and recursion give one result, called and inlined", "[generated]") {
    const double failing = check_optimised_runs(recursion_grammar);
    CHECK(failing > 0.05);
    CHECK(failing < 0.6);
}

TEST_CASE("hashmaps give one result, as rows and as tables", "[generated]") {
    CHECK(check_optimised_runs(table_grammar) < 0.3);
}

TEST_CASE("shared lists, records and strings give one result, plain and optimised", "[generated]") {
    CHECK(check_optimised_runs(sharing_grammar) < 0.3);
}

// Both kinds of run share the store, so another build of esokit makes a better judge of it.
TEST_CASE("write the stress programs, each ended by a form feed", "[.stress-programs]") {
    for (const std::string_view grammar : {speculation_grammar, recursion_grammar, table_grammar, sharing_grammar})
        for_each_program(grammar,
                         [](std::uint64_t, const std::string& program) { std::printf("%s\f", program.c_str()); });
}

TEST_CASE("a literal that an inlined function was given is one cell, wherever it is passed on") {
    const std::string_view program = "function same x {pass $x}; function bump x {++ $x; pass 0}\n"
                                     "function pure a {local r (bump (same $a)); pass $a}\n"
                                     "function changing a {bump (same $a); pass $a}\n"
                                     "function main {print (+ (pure 1) 0) (changing 5)}; main";
    CHECK(testing::run_program(language(), program).output == "2 6\n");
}

TEST_CASE("an inlined function may overwrite a function that it then calls") {
    const std::string_view program =
        "function one {pass 1}; function two {pass 2}; function turn f {set $f $two; one}\n"
        "function main {print (turn $one)}; main";
    CHECK(testing::run_program(language(), program).output == "2\n");
}

TEST_CASE("a routine needs no frames, and a table no rows") {
    const std::string_view program =
        GENERATE("function depth n {local r 0; if $n {set $r (+ 1 (depth (- $n 1)))}; pass $r}\n"
                 "function main {print (depth 100000)}; main",
                 "import stdlib.sts; local map (hashmap)\n"
                 "loop (< (sizeof $map) 100000) {hashmap-set $map (sizeof $map) 1}; print (sizeof $map)");
    const auto run = [&](bool optimize) {
        return testing::run_program(language(), program, "", {.optimize = optimize},
                                    {.limits = {.max_memory_bytes = 12 << 20}});
    };
    CHECK(run(true).output == "100000\n");
    CHECK(run(false).status == 4);
}

TEST_CASE("an embedder's action wins over a function that was inlined, and over an intrinsic") {
    testing::TestHost test;
    const std::unique_ptr<Runtime> machine = make_runtime(test.host, {});
    const auto evaluate = [&](std::string_view text) {
        double result = 0;
        CHECK_FALSE(execute(*machine, [&] {
                        result = machine->evaluate(testing::program_source(language(), text)).number();
                        return 0;
                    }).error);
        return result;
    };
    CHECK(evaluate("import stdlib.sts; function twice x {* 2 $x}; function f {+ (twice 1) (expr 5 * 2)}; f") == 12);
    machine->define_action("twice", [](Call&) { return Value(3.0); });
    CHECK(evaluate("f") == 13);
    CHECK(evaluate("function g {+ 1 (expr 1 + 1)}; g") == 3);
    machine->define_action("expr", [](Call&) { return Value(100.0); });
    CHECK(evaluate("g") == 101);
}

TEST_CASE("a listing shows the library's intrinsics as instructions") {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), "function f p {expr 7 % (hashmap-get $p x)}")};
    const std::string listing = language().disassemble(files, test.host, {});
    for (const char* instruction : {"ExpectNative", "GetField", "Modulo"})
        CHECK(testing::contains(listing, instruction));
}

} // namespace esokit::sts
