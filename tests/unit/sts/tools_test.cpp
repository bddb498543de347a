#include "sts/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::sts {
namespace {

using Lines = std::vector<std::string>;

std::string state_text(const Machine& machine, std::size_t frame) {
    std::string text;
    for (const StateGroup& group : machine.state(frame)) {
        text.append(group.title).append(":");
        for (const Binding& binding : group.bindings)
            text.append(" ").append(binding.name).append("=").append(binding.value);
        text += '\n';
    }
    return text;
}

struct Session {
    // What the entry shows, or its error.
    std::string enter(std::string_view text) {
        const Outcome outcome = execute(*machine, [&] {
            last = machine->enter(testing::program_source(language(), text));
            return 0;
        });
        return outcome.error ? outcome.error->diagnostic().message : last.shown;
    }

    testing::TestHost test;
    std::unique_ptr<Machine> machine = language().make_machine(test.host, {});
    EntryResult last;
};

struct StepRecorder : Observer {
    void before_step(const Machine& machine, Span span) override {
        CHECK(machine.frame(0).span == span);
        steps.emplace_back(span.text());
    }

    Lines steps;
};

} // namespace

TEST_CASE("brackets nest to the limit and no further") {
    const auto nested = [](std::size_t depth) {
        std::string text = "function f {print ";
        for (std::size_t level = 1; level < depth; ++level) text += "(+ 1 ";
        return text.append("1").append(depth - 1, ')').append("}; f");
    };
    CHECK(testing::run_program(language(), nested(max_nesting)).output == "1000\n");
    CHECK(testing::run_program(language(), nested(max_nesting + 1)).status == 4);
}

TEST_CASE("an entry is unfinished inside brackets or a string, or after a backslash") {
    for (const char* text : {"if 1 {\n", "print \"a\n", "print a \\\n", "print a\\\n"})
        CHECK(language().is_unfinished(text));
    for (const char* text : {"if 1 {}\n", "print )(\n", "# (\\\n", "\n"}) CHECK_FALSE(language().is_unfinished(text));
}

TEST_CASE("entries keep their state, show values and survive errors") {
    Session session;
    CHECK(session.enter("local x (array 1 two $nil)").empty());
    CHECK(session.enter("$x") == "[1 \"two\" nil]");
    CHECK(session.enter("function f x {+ $x 1}").empty());
    CHECK(session.enter("f a") == "`+` needs numbers, but got a string");
    CHECK(session.enter("f (sizeof $x)") == "4");
    CHECK(session.enter("if 1 {print yes}").empty());
    CHECK(session.enter("else {print no}").empty());
    CHECK(session.test.output.take() == "yes\n");
    session.enter("exit 3");
    CHECK(session.last.exit_status == 3);
}

TEST_CASE("after an error, each frame shows what it could see") {
    Session session;
    session.enter("import stdlib.sts; global x 0\n"
                  "function inner x {local y 3; get $x}\n"
                  "function outer x z {inner 2}\n"
                  "outer 1 z");
    const Machine& machine = *session.machine;
    REQUIRE(machine.frame_count() == 3);
    CHECK(machine.frame(0).name == "inner");
    CHECK(machine.frame(1).span.text() == "inner 2");
    CHECK(machine.frame(2).name.empty());

    const std::string functions = "globals: inner=function(x) outer=function(x z)";
    CHECK(state_text(machine, 0) == "locals: x=2 y=3\ncallers' locals: z=\"z\"\n" + functions + "\n");
    CHECK(state_text(machine, 1) == "locals: x=1 z=\"z\"\n" + functions + "\n");
    CHECK(state_text(machine, 2) == functions + " x=0\n");
    CHECK(machine.value_of("$x") == "2");
    CHECK(machine.value_of("hashmap") == "native function");
    CHECK_FALSE(machine.value_of("absent"));
}

TEST_CASE("a value that holds itself has a short summary") {
    Session session;
    session.enter("local a (array); insert $a 0 $a; insert $a 0 $a");
    CHECK(state_text(*session.machine, 0).size() < 1000);
}

TEST_CASE("an action's step follows its arguments, unless it decides what runs") {
    StepRecorder recorder;
    testing::run_program(language(), "function f n {* $n 2}\nif (f (+ 1 2)) {eval \"pass 1\"}", "",
                         {.observer = &recorder});
    CHECK(recorder.steps == Lines{"function f n {* $n 2}", "if (f (+ 1 2)) {eval \"pass 1\"}", "+ 1 2", "f (+ 1 2)",
                                  "* $n 2", "eval \"pass 1\"", "pass 1"});
}

} // namespace esokit::sts
