#include "sts/language.hpp"
#include "sts/runtime/action.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::sts {
namespace {

// Asks for each expression when the program is about to run `pass stop`.
struct Questioner : Observer {
    void before_step(const Machine& machine, Span span) override {
        if (span.text() != "pass stop") return;
        for (const std::string& question : questions) {
            try {
                answers.push_back(machine.evaluate(question).value_or("nothing"));
            } catch (const Error& error) {
                answers.emplace_back(error.what());
            }
        }
    }

    std::vector<std::string> questions;
    std::vector<std::string> answers;
};

constexpr std::string_view questioned_program = R"(import stdlib.sts
    global count 0; global x outer
    local list (array 1 2 $count); local twin $list; local map (hashmap a 1); local ring (array); insert $ring 0 $ring
    const (local fixed 1)
    function bump {++ $count; print bumped; + $count $x}
    function fib n {local r $n; if (> $n 1) {set $r (+ (fib (- $n 1)) (fib (- $n 2)))}; pass $r}
    function inner x {local y 2; pass stop; print $x $y}
    inner 10 extra
    print $count $x (string-value-print $list) (sizeof $map) (stdlib-get-error) (global fresh) (stdin-read 0))";

std::string answer_to(const std::string& question) {
    Questioner questioner;
    questioner.questions = {question, question};
    const testing::Ran ran = testing::run_program(language(), questioned_program, "input", {.observer = &questioner});
    CHECK(ran == testing::Ran{0, "10 2\n0 outer [array (3 elements):, 1, 2, 0] 1 nil 0 input\n", ""});
    REQUIRE(questioner.answers.size() == 2);
    CHECK(questioner.answers[0] == questioner.answers[1]);
    return questioner.answers[0];
}

} // namespace

TEST_CASE("the debugger evaluates names, literals and expressions in the current scope") {
    CHECK(answer_to("x") == "10");
    CHECK(answer_to("$y") == "2");
    CHECK(answer_to("absent") == "nothing");
    CHECK(answer_to("$true") == "true");
    CHECK(answer_to("\"a b\"") == "\"a b\"");
    CHECK(answer_to("+ $x $y") == "12");
    CHECK(answer_to("(get $... 0)") == "\"extra\"");
    CHECK(answer_to("fib $x") == "55");
    CHECK(answer_to("expr $x * 2 + (hashmap-get $map a)") == "21");
    CHECK(answer_to("array (local y) (local count) (global x) (global y)") == "[1 0 1 0]");
    CHECK(answer_to("eval (string \"pass $\" y)") == "2");
    CHECK(answer_to("sizeof (get (get $ring 0) 0)") == "1");
}

TEST_CASE("what the debugger evaluates changes nothing, though it sees its own changes") {
    CHECK(answer_to("(bump)") == "11");
    CHECK(answer_to("bump; set (get $list 0) 7; pass $twin") == "[7 2 1]");
    CHECK(answer_to("global x 1; global fresh 2; set $y 0; remove $list 0; hashmap-set $map b 2") == "1");
    CHECK(answer_to("hashmap-get $map absent; stdin-read 0") == "\"\"");
}

TEST_CASE("what the debugger cannot evaluate is an error of the expression alone") {
    CHECK(answer_to("+ $cuont 1") == "the variable `$cuont` is not defined; did you mean `$count`?");
    CHECK(answer_to("++ $fixed") == "cannot change a read-only value");
    CHECK(answer_to("exit 3") == "`exit` cannot end the program from here");
    CHECK(testing::contains(answer_to("file-read x"), "sandbox"));
    CHECK(testing::contains(answer_to("fbi 3"), "did you mean `fib`?"));
    CHECK(testing::contains(answer_to("+ (1"), "never closed"));
    CHECK(testing::contains(answer_to("local s x; loop 1 {set $s (string $s $s)}"), "too costly"));
}

TEST_CASE("the debugger runs no action of an embedder") {
    testing::TestHost test;
    const std::unique_ptr<Runtime> machine = make_runtime(test.host, {});
    machine->define_action("launch", [](Call&) -> Value { throw std::logic_error("it ran"); });
    CHECK_THROWS_AS(machine->evaluate("launch 1"), Error);
}

} // namespace esokit::sts
