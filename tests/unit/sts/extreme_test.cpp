#include "common/format.hpp"
#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/sts/counted_run.hpp"

#include <cstring>

namespace esokit::sts {
namespace {

using testing::any_of;
using testing::repeated;

CountedRun run_both_ways(const std::string& program, const QuirkSet& quirks = {}) {
    INFO(program.substr(0, 2000));
    const Limits limits{.timeout_seconds = testing::ample_seconds};
    CountedRun optimised = run_counted(program, {.quirks = quirks}, limits);
    testing::require_same(optimised.ran, run_counted(program, {.optimize = false, .quirks = quirks}, limits).ran);
    return optimised;
}

std::string with_operands(std::string text, const std::string& first, const std::string& second) {
    text.replace(text.find("FIRST"), std::strlen("FIRST"), first);
    return text.replace(text.find("SECOND"), std::strlen("SECOND"), second);
}

// Each way in which a run can hold two operands.
std::string action_on(Random& random, const std::string& first, const std::string& second) {
    const std::string binary = any_of(random, {"+",   "-",   "*",  "/",  "%",   "**",   "<<",          "&",
                                               "==",  "<",   ">=", "&&", "get", "char", "hashmap-get", "hashmap-exists",
                                               "sum", "set", "+=", "*="}) +
                               " FIRST SECOND";
    return with_operands(
        random.below(2) == 0
            ? binary
            : any_of(random, {"expr FIRST + 2 * SECOND", "+ 1 2 FIRST SECOND", "if (< FIRST SECOND) {}",
                              "insert FIRST 5 SECOND", "insert $list FIRST SECOND", "insert FIRST SECOND 1",
                              "hashmap-set FIRST key SECOND", "hashmap-set $map FIRST SECOND",
                              "hashmap-set FIRST SECOND 1", "set (get $list FIRST) SECOND", "+= (get FIRST SECOND) 1",
                              "bump (get FIRST SECOND)", "set $total (+ FIRST SECOND)"}),
        first, second);
}

std::string nested_a_little(Random& random, std::string operand) {
    while (random.below(3) == 0)
        operand = formatted("({} {})", any_of(random, {"+ 1", "-", "sum 1", "typeof", "!", "== 1"}), operand);
    return operand;
}

constexpr std::string_view operand_prelude = R"(import stdlib.sts
local list (array 1 2); local map (hashmap key 1); local total 0
function sum a b {+ $a $b}
function bump a {++ $a}
function spin n {loop (!= $n 0) {local k 1}; pass 0}
function tree n {local r 1; if $n {set $r (+ (tree (- $n 1)) (tree (- $n 1)))}; pass $r}
function search n {local r 0; if $n {set $r (search (- $n 1))}; else {set $r (typeof (hashmap-get $map no))}; pass $r}
)";

// `lines` run in each frame on the way back from a recursion, where nothing calls or jumps.
std::string unwinding_program(const std::string& lines, std::size_t depth) {
    return R"(import stdlib.sts
local half a; loop (< (sizeof $half) 500000) {set $half (string $half $half)}
local key (string $half $half); local twin (string $half $half); local list (string-tokenize (string-range $half 0 99999) a)
local map (hashmap); hashmap-set $map $key 1; hashmap-exists $map $twin
local rows (hashmap); hashmap-set $rows $key 1; get $rows 0
function down n {
    if $n {down (- $n 1)}; else {print bottom}
)" + repeated(lines + '\n', 100) +
           "}\ndown " + std::to_string(depth) + "\nprint (hashmap-get $map $key) (sizeof $list)";
}

} // namespace

TEST_CASE("an error comes before the endless loop that follows it", "[extreme]") {
    testing::for_each_seed(300, [](Random& random) {
        const std::string failing =
            any_of(random, {"$missing", "(* $text 2)", "(get $list 9)", "(sum $text 1)", "(pass $missing)"});
        const std::string endless = nested_a_little(random, any_of(random, {"(spin 1)", "(tree 200)"}));
        std::string program = std::string(operand_prelude) + "function f text {" + action_on(random, failing, endless);
        program += any_of(random, {"}", "; pass 0}"});
        const CountedRun run = run_both_ways(program + any_of(random, {"; f abc", "; function g {f abc; pass 0}; g"}));
        CHECK(run.ran.status == 1);
        CHECK(run.statistics.inlined_functions > 0);
    });
}

TEST_CASE("arithmetic refuses a string before it evaluates the next operand", "[extreme]") {
    for (const std::string first : {"$text", "abc", "(get $text 0)", "(hashmap-get $map no)"})
        for (const std::string action : {"+ FIRST SECOND", "% FIRST SECOND", "set $total (- FIRST SECOND)"}) {
            const CountedRun run = run_both_ways(std::string(operand_prelude) + "function f text {" +
                                                 with_operands(action, first, "(spin 1)") + "}; f abc");
            CHECK(run.ran.status == 1);
            CHECK(run.statistics.inlined_functions > 0);
        }
    CHECK(run_both_ways(std::string(operand_prelude) + "function f text {set $text (+ $text (spin 1))}; f abc")
              .statistics.fallbacks > 0);
}

TEST_CASE("an endless loop comes before the error that follows it", "[extreme]") {
    testing::for_each_seed(6, [](Random& random) {
        const std::string action = action_on(random, any_of(random, {"(spin 1)", "(tree 200)"}), "$missing");
        INFO(action);
        testing::require_timeout([&](const Limits& limits) {
            const CountedRun run =
                run_counted(std::string(operand_prelude) + "function f {" + action + "}; f", {}, limits);
            return testing::TimedRun{run.ran, run.statistics.inlined_functions > 0};
        });
    });
}

TEST_CASE("a lookup that plain code never reaches leaves the library's error alone", "[extreme]") {
    std::uint64_t fallbacks = 0;
    testing::for_each_seed(200, [&](Random& random) {
        const std::string lookup = nested_a_little(
            random, any_of(random, {"(hashmap-get $map no)", "(hashmap-get $map $total)", "(search 3)"}));
        const std::string action = action_on(random, any_of(random, {"$missing", "(+ $missing 1)"}), lookup);
        const CountedRun run = run_both_ways(std::string(operand_prelude) + "function f {print (" + action +
                                                 ")}; f; print (stdlib-get-error)",
                                             {.names = {"soft-missing-variable"}});
        CHECK(run.ran.output.ends_with("\nnil\n"));
        fallbacks += run.statistics.fallbacks;
    });
    CHECK(fallbacks > 0);
}

TEST_CASE("a missing key sets the library's error in fast code, and a routine goes on", "[extreme]") {
    const CountedRun run = run_both_ways(std::string(operand_prelude) +
                                         "function f {print (search 3) (stdlib-get-error)}; f; f\n"
                                         "function g {print (typeof (hashmap-get $map no)) (stdlib-get-error)}; g");
    CHECK(run.ran.output == repeated("1 hashmap: no such key\n", 3));
    CHECK(run.statistics.routine_runs == 2);
}

TEST_CASE("thousands of functions in a chain give one result, plain and inlined", "[extreme]") {
    testing::for_each_seed(3, [](Random& random) {
        const std::size_t count = random.between(1000, 2000);
        std::string program = "local total 0; function one {pass 1}; function f0 x {% (* $x 3) 1001}\n";
        for (std::size_t number = 1; number < count; ++number) {
            const std::string use = any_of(random, {"+ $x", "pass", "- 7", "++ $total; + $total", "local y"});
            program += formatted("function f{} x {{{} (f{} (+ $x (one))){}}}\n", number, use, number - 1,
                                 any_of(random, {"", "", "; + $x 1"}));
        }
        const std::string last = "f" + std::to_string(count - 1);
        program += formatted("print ({0} 1) ({0} 2) $total; function f0 x {{* $x abc}}; {0} 3", last);
        const CountedRun run = run_both_ways(program);
        CHECK(run.ran.status == 1);
        CHECK(run.statistics.inlined_functions > count / 4);
    });
}

TEST_CASE("expressions and procedures on both sides of a run's limits give one result", "[extreme]") {
    testing::for_each_seed(30, [](Random& random) {
        const std::size_t changes = random.between(most_changes - 2, most_changes + 2);
        const std::size_t depth = random.between(1, most_terms / 2);
        const std::string opening = any_of(random, {"(+ $x ", "(sum 1 ", "(- (tree 2) ", "(+ (spin 0) "});
        const std::string program =
            std::string(operand_prelude) + "function change a {" + repeated("++ $a; ", changes) +
            "set $total (+ $total $a)}\n" + "function f x {change $x; print (+" +
            repeated(" (sum $x 1)", random.between(1, most_terms)) + ") " + repeated(opening, depth) + "$x" +
            repeated(")", depth) + " $total}; f 1; f 2; f abc";
        const CountedRun run = run_both_ways(program);
        CHECK(run.ran.status == 1);
        CHECK(run.statistics.inlined_functions > 0);
    });
}

TEST_CASE("huge operands give one result, and do not keep a run from its timeout", "[extreme]") {
    const std::string lines =
        GENERATE("local z (hashmap-exists $map $twin)", "local z (hashmap-get $rows $twin)", "hashmap-set $map $twin 2",
                 "hashmap-set $map $twin (+ (hashmap-get $map $twin) 1)", "local z (== $key $twin)",
                 "insert $list 50000 1; remove $list 50000");
    INFO(lines);
    CHECK(run_both_ways(unwinding_program(lines, 1)).tables > 0);
    testing::require_timeout([&](const Limits& limits) {
        const CountedRun run = run_counted(unwinding_program(lines, 20'000), {}, limits);
        return testing::TimedRun{run.ran, run.ran.output == "bottom\n" && run.frames > 100};
    });
}

TEST_CASE("the way back from a deep recursion does not keep a run from its timeout", "[extreme]") {
    // The remainder of so large a number is as slow as a fast instruction can be.
    const std::string slow = "(% 1e300 7)";
    const bool is_routine = GENERATE(false, true);
    const std::string program = "function down n {local r 0; if $n {set $r (down (- $n 1))}\n" +
                                (is_routine ? "+" + repeated(' ' + slow, 40)
                                            : "else {print bottom}\n" + repeated("local z " + slow + '\n', 2000)) +
                                "}\nfunction main {+ 1 (down " + (is_routine ? "900000" : "100000") + ")}; main";
    testing::require_timeout([&](const Limits& limits) {
        const CountedRun run = run_counted(program, {}, limits);
        return testing::TimedRun{run.ran, is_routine ? run.statistics.routine_runs == 1 && run.frames == 2
                                                     : run.ran.output == "bottom\n" && run.frames > 100};
    });
}

} // namespace esokit::sts
