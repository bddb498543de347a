#include "common/generator/grammar.hpp"
#include "sts/language.hpp"
#include "sts/runtime/action.hpp"
#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/sts/counted_run.hpp"
#include "tests/unit/sts/stress_grammars.hpp"

namespace esokit::sts {
namespace {

// The share of the programs in which each thing happened.
struct Shares {
    double failed = 0, inlined = 0, routines = 0, fell_back = 0, tables = 0, records = 0;
};

Shares check_optimised_runs(std::string_view grammar_text) {
    const Grammar grammar(grammar_text, "    ");
    const std::uint64_t first = testing::number_from_environment("ESOKIT_SEED", 1);
    const std::uint64_t count = testing::number_from_environment("ESOKIT_PROGRAMS", 200);
    const auto share = [&](bool has_happened) { return has_happened ? 1 / static_cast<double>(count) : 0; };
    Shares shares;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        Random random(seed);
        const std::string program = grammar.derive(random, every_feature).source;
        Limits limits{.timeout_seconds = testing::ample_seconds};
        // A function that is hidden may come to call itself. Inlined calls count towards the depth too.
        limits.max_depth = seed % 16 == 1 ? 1 + seed / 16 % 8 : 100;
        const QuirkSet quirks{.all = seed % 8 == 0};
        const CountedRun plain = run_counted(program, {.optimize = false, .quirks = quirks}, limits);
        const CountedRun optimised = run_counted(program, {.quirks = quirks}, limits);
        INFO("seed " << seed << '\n' << program);
        testing::require_same(optimised.ran, plain.ran);
        REQUIRE(plain.statistics.inlined_functions + plain.tables + plain.shapes == 0);

        shares.failed += share(!plain.ran.errors.empty());
        shares.inlined += share(optimised.statistics.inlined_functions > 0);
        shares.routines += share(optimised.statistics.routine_runs > 0);
        shares.fell_back += share(optimised.statistics.fallbacks > 0);
        shares.tables += share(optimised.tables > 0);
        shares.records += share(optimised.shapes > 0);
    }
    return shares;
}

} // namespace

TEST_CASE("speculation never changes a result or a message", "[generated]") {
    const Shares shares = check_optimised_runs(speculation_grammar);
    CHECK(shares.failed > 0.05);
    CHECK(shares.failed < 0.6);
    CHECK(shares.inlined > 0.5);
    CHECK(shares.fell_back > 0.5);
}

TEST_CASE("loops and recursion give one result, called and inlined", "[generated]") {
    const Shares shares = check_optimised_runs(recursion_grammar);
    CHECK(shares.failed > 0.05);
    CHECK(shares.failed < 0.6);
    CHECK(shares.inlined > 0.5);
    CHECK(shares.routines > 0.2);
}

TEST_CASE("hashmaps give one result, as rows and as tables", "[generated]") {
    const Shares shares = check_optimised_runs(table_grammar);
    CHECK(shares.failed < 0.3);
    CHECK(shares.tables > 0.5);
}

TEST_CASE("shared lists, records and strings give one result, plain and optimised", "[generated]") {
    const Shares shares = check_optimised_runs(sharing_grammar);
    CHECK(shares.failed < 0.3);
    CHECK(shares.records > 0.5);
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
