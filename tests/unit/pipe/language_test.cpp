#include "pipe/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::pipe {
namespace {

std::string warnings_of(std::string_view text) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    std::string messages;
    for (const Analysis::Finding& finding : language().analyse(files, test.host, {}).findings)
        messages += render(finding.diagnostic);
    return messages;
}

std::string enter(Machine& machine, std::string_view text) {
    std::string shown;
    const Outcome outcome = execute(machine, [&] {
        shown = machine.enter(testing::program_source(language(), text)).shown;
        return 0;
    });
    return outcome.error ? outcome.error->what() : shown;
}

struct StepRecorder final : Observer {
    void before_step(const Machine& machine, Span span) override {
        steps += std::string(span.text()) + std::to_string(machine.frame_count());
    }
    std::string steps;
};

} // namespace

TEST_CASE("brackets nest to the limit and no further") {
    const auto nested = [](std::size_t depth) { return std::string(depth, '(') + "<#-~^^>" + std::string(depth, ')'); };
    CHECK(testing::run_program(language(), nested(100'000), "a").output == "a");
    CHECK(warnings_of(nested(100'000)).empty());

    const testing::Ran refused = testing::run_program(language(), nested(100'001));
    CHECK(refused.status != 0);
    CHECK(testing::contains(refused.errors, "main.pipe:1:100001"));
}

TEST_CASE("stacks work alike on both sides of the deepest that an instruction can name") {
    const std::size_t depth = GENERATE(0, 253, 254, 255, 256, 300);
    const std::string body = "<#(+#+#!)(:~~=^>~^>^#=>)(:>)<#[^>:?]";
    CHECK(testing::run_program(language(), std::string(depth, '(') + body + std::string(depth, ')'), "az").output ==
          "ca\x01z");
}

TEST_CASE("long runs of + add up across filler, but not across a place that a jump goes to") {
    const std::string hundred = std::string(100, '+') + "\n";
    CHECK(testing::run_program(language(), hundred + hundred + hundred + ">").output == "\xc4\xac");
    CHECK(testing::run_program(language(), "?+" + hundred + ">").output == "d");
    CHECK(testing::run_program(language(), "#" + hundred + "[+>=!]").output == "e");
}

TEST_CASE("a source takes at most 15 bytes of memory for each of its own") {
    std::string text;
    const std::string_view piece = GENERATE("#^", "+#^-", "(+#:?[^?]) -\n", "<?>");
    while (text.size() < 400'000) text += piece;
    HostSettings settings;
    settings.limits.max_memory_bytes = text.size() * 15 + (1 << 19);
    CHECK(testing::run_program(language(), text, "", {}, settings).errors.empty());
}

TEST_CASE("a long program can be stopped while it is compiled") {
    testing::TestHost test;
    test.host.meter().interrupt();
    const SourcePtr files[] = {testing::program_source(language(), std::string(10'000, '#'))};
    const Outcome outcome = execute(*language().make_machine(test.host, {}), files);
    REQUIRE(outcome.error);
    CHECK(outcome.error->kind() == ErrorKind::Interrupted);
    CHECK(testing::contains(render(outcome.error->diagnostic()), "while compiling `main.pipe`"));
}

TEST_CASE("a run longer than one node counts in full") {
    CHECK(testing::run_program(language(), std::string(0x1F600, '+') + ">").output == "\xf0\x9f\x98\x80");
}

TEST_CASE("bytes that are not UTF-8 are copied unchanged") {
    const std::string bytes = "a\xff\xc3(\xed\xa0\x80\xf0\x9f\x98\x80\x80\xe2\x82";
    Options options;
    options.quirks.all = GENERATE(false, true);
    CHECK(testing::run_program(language(), "[<>?]", bytes, options).output == bytes);
}

TEST_CASE("each command that runs is a step, and each scope a frame") {
    StepRecorder recorder;
    Options options;
    options.observer = &recorder;
    testing::run_program(language(), "++!-(~~#(!))![+][-?]", "", options);
    CHECK(recorder.steps == "+1+1!1(1~2~2#2(2!3)2!1[1-1?1");
}

TEST_CASE("an error leaves the scopes open for inspection") {
    testing::TestHost test("\xf4\x8f\xbf\xbf");
    const auto machine = language().make_machine(test.host, {});
    CHECK(testing::contains(enter(*machine, "+#(+#()(+#(+#!)<+>))"), "cannot write"));
    REQUIRE(machine->frame_count() == 3);
    CHECK(machine->frame(0).span.text() == ">");
    CHECK(machine->frame(1).span.offset == 7);
    CHECK(machine->value_of("stack") == "[3]");
    CHECK(machine->value_of("~stack") == "[2]");
    CHECK(machine->value_of("global") == "[1]");
    CHECK(machine->value_of("cache") == "[4]");
    CHECK_FALSE(machine->value_of("stack7"));

    CHECK(enter(*machine, "(:)") == "pipe = 0   stack = [1]");
}

TEST_CASE("entries keep the pipe, the global stack and the cache") {
    testing::TestHost test("A");
    const auto machine = language().make_machine(test.host, {});
    CHECK(enter(*machine, "<#") == "pipe = 65 'A'   stack = [65]");
    CHECK(enter(*machine, "(+#!)-") == "pipe = 0   stack = [65]   cache = [66]");
    CHECK(enter(*machine, "(^)") == "pipe = 66 'B'   stack = [65]");
    CHECK(language().is_unfinished("[(\n)\n"));
    CHECK_FALSE(language().is_unfinished("[(]\n"));
}

TEST_CASE("check finds unreachable commands and says why") {
    CHECK(testing::contains(warnings_of("<>;+>"), "1:4: warning: unreachable"));
    CHECK(testing::contains(warnings_of("[<>]+>"), "never left"));
    CHECK(testing::contains(warnings_of("+[>?]+"), "never left"));
    CHECK(testing::contains(warnings_of("Hello! [<>?]"), "`!` always skips"));
    CHECK(testing::contains(warnings_of("<-?(>)"), "always 0"));
    CHECK(testing::contains(warnings_of("(~+#)"), "`~` does nothing"));
}

TEST_CASE("check accepts the idioms that skip a bracket") {
    for (const char* text : {"[<>?]", "[<!]>", "[<=?!]>", "(#!)(^)", "<?(>;)>", "<?[>!]", "(<?~~^)", "<?[>]", ""})
        CHECK(warnings_of(text).empty());
}

} // namespace esokit::pipe
