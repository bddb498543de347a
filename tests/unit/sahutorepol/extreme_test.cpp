#include "common/format.hpp"
#include "sahutorepol/vm/evaluator.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

namespace esokit::sahutorepol {
namespace {

struct EagerRun {
    testing::Ran ran;
    std::size_t optimized = 0; // Functions and loops.
    std::size_t inlined = 0;   // Calls.
    std::size_t refused = 0;   // Functions that were hot, but stayed plain.
};

// All code is hot at once.
EagerRun run_eagerly(const std::string& text, const Limits& limits) {
    testing::TestHost test("", {.limits = limits});
    const SourcePtr files[] = {testing::program_source(language(), indented(text))};
    Evaluator evaluator(test.host, {}, 1);
    const Outcome outcome = execute(evaluator, files);
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    EagerRun eager{{outcome.status, test.output.take(), test.errors.take() + message}};
    for (const Function& function : evaluator.code().functions) {
        eager.optimized += function.is_optimized() ? 1 : 0;
        eager.inlined += function.inlined_calls.empty() ? 0 : function.inlined_calls.size() - 1;
        eager.refused += function.best == &function ? 1 : 0;
    }
    return eager;
}

EagerRun run_both_ways(const std::string& text) {
    INFO(text.substr(0, 2000));
    EagerRun eager = run_eagerly(text, {.timeout_seconds = testing::ample_seconds});
    testing::require_same(eager.ran, run(text, {.optimize = false}));
    return eager;
}

// Short enough to earn no warning, for numbers up to 3,843.
std::string numbered(std::string_view prefix, std::size_t number) {
    constexpr std::string_view digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return std::string(prefix) + digits.at(number / digits.size()) + digits[number % digits.size()];
}

constexpr std::string_view common_names = "$S__ do\n$f__r do\n$f__dv$math do\n$i__t do\n$i__z do\n$n__d do\n";

} // namespace

TEST_CASE("a long chain of calls gives one result, and the same chain in an error", "[extreme]") {
    testing::for_each_seed(2, [](Random& random) {
        const std::size_t count = random.between(1000, 1200);
        std::string text =
            std::string(common_names) + "$m__00(i__n)\n>f__r$f__dv(i__n | n__d) do\n>i__t$i__t.i__n do\ndo\n";
        for (std::size_t number = 1; number < count; ++number) {
            text += formatted("${}(i__n)\n>{}(i__n.{}) do\n", numbered("m__", number), numbered("m__", number - 1),
                              random.below(3));
            text += testing::any_of(random, {"do\n", "do\n", ">i__t$i__t.i__n do\ndo\n"});
        }
        const std::string call = numbered("m__", count - 1) + "(1) do\nS__-m__w(i__t) do\n";
        const EagerRun eager = run_both_ways(text + "n__d$1 do\n" + call + "n__d$0 do\n" + call);
        CHECK(eager.ran.status == 1);
        CHECK(eager.inlined > count / 2);
    });
}

TEST_CASE("code that outgrows the optimizer stays plain", "[extreme]") {
    // It has few instructions, but each parameter of each inlined call takes a register.
    std::string parameters, arguments;
    for (std::size_t number = 0; number < 3000; ++number) {
        parameters += (number == 0 ? "" : " | ") + numbered("i__", number);
        arguments += number == 0 ? "i__n" : " | i__n";
    }
    const std::string text = std::string(common_names) + "$m__w(" + parameters +
                             ")\n>i__t$i__t.i__01 do\ndo\n$m__v(i__n)\n>m__w(" + arguments + ") do\ndo\n" +
                             "$m__u(i__n)\n" + repeated(">m__v(i__n) do\n", 40) + "do\nm__u(3) do\nS__-m__w(i__t) do\n";
    const EagerRun eager = run_both_ways(text);
    CHECK(eager.ran.output == "120");
    CHECK(eager.optimized > 0);
    CHECK(eager.refused > 0);
}

TEST_CASE("an error and an endless loop come in the order of the text", "[extreme]") {
    testing::for_each_seed(6, [](Random& random) {
        // Nothing reads the result of either, and neither has an effect.
        const std::string failing = testing::any_of(
            random, {"f__r$f__dv(1 | n__d) do", "f__r$s__e-f__i(3) do", "f__r$q__e-f__p() do", "i__z$i__u do"});
        const std::string endless =
            testing::any_of(random, {"while(yes)\n>>$_i_a do\n>do", "$_i_a do\n>while(_i_a.1)\n>>_i_a$_i_a.1 do\n>do"});
        const auto program = [&](std::string_view first, std::string_view second) {
            return formatted("{}$s__e do\n$q__e do\n$m__f()\n>{}\ndo\n$m__e()\n>{}\ndo\n"
                             "$m__a()\n>{}() do\n>{}() do\ndo\nm__a() do\n",
                             common_names, failing, endless, first, second);
        };
        const EagerRun failed = run_both_ways(program("m__f", "m__e"));
        CHECK(failed.ran.status == 1);
        CHECK(failed.inlined > 0);
        testing::require_timeout([&](const Limits& limits) {
            const EagerRun eager = run_eagerly(program("m__e", "m__f"), limits);
            return testing::TimedRun{eager.ran, eager.inlined > 0};
        });
    });
}

TEST_CASE("huge operands give one result, and do not keep a run from its timeout", "[extreme]") {
    const std::string line = GENERATE(">i__b$i__b.i__a do\n", ">i__b$i__b.1 do\n", ">i__b$i__b.i__a.i__a do\n",
                                      ">f__r$f__fn(s__a | \"ab\") do\n>f__r(m__k) do\n");
    const auto program = [&](std::size_t depth) {
        return std::string(common_names) + "$f__fn$strmod do\n$i__a do\n$i__b do\n$s__a do\ns__a$\"a\" do\n" +
               repeated("s__a$s__a.s__a do\n", 19) +
               "i__a$s__a do\ni__b$i__a do\n$m__k(i__v)\n>i__t$i__t.i__v do\ndo\n" +
               "$m__d(i__n)\n>if(i__n)\n>>m__d(i__n.-1) do\n>do\n" + repeated(line, 20) + ">S__-m__w(i__t) do\ndo\n" +
               formatted("m__d({}) do\nS__-m__w(b(i__b)) do\n", depth);
    };
    CHECK(run_both_ways(program(1)).ran.status == 0);
    testing::require_timeout([&](const Limits& limits) {
        const EagerRun eager = run_eagerly(program(100'000), limits);
        return testing::TimedRun{eager.ran, eager.optimized > 0 && !eager.ran.output.empty()};
    });
}

} // namespace esokit::sahutorepol
