#include "common/format.hpp"
#include "common/host/files.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <filesystem>

namespace esokit::sahutorepol {
namespace {

using testing::contains;

std::string warnings_for(const SourcePtr& file) {
    testing::TestHost test;
    std::string text;
    for (const Analysis::Finding& finding : language().analyse({&file, 1}, test.host, {}).findings)
        text += render(finding.diagnostic);
    return text;
}

std::string warnings(std::string_view text) {
    return warnings_for(testing::program_source(language(), indented(text)));
}

struct Session {
    // What the entry shows, or its error.
    std::string enter(std::string_view text) {
        std::string shown;
        const Outcome outcome = execute(*machine, [&] {
            shown = machine->enter(testing::program_source(language(), text)).shown;
            return 0;
        });
        return outcome.error ? outcome.error->what() : shown;
    }

    testing::TestHost test;
    std::unique_ptr<Machine> machine = language().make_machine(test.host, {});
};

struct Recorder final : Observer {
    void before_step(const Machine& machine, Span span) override {
        std::string line = formatted("{} [{}]", span.text(), machine.frame_count());
        for (const StateGroup& group : machine.state(0))
            for (const Binding& binding : group.bindings) line += formatted(" {}={}", binding.name, binding.value);
        steps.push_back(line);
    }

    std::vector<std::string> steps;
};

} // namespace

TEST_CASE("check foresees errors") {
    const auto [program, message] = GENERATE(table<std::string, std::string>({
        {"$i__ab do\ni__ac$1 do\n", "`i__ac` is not declared; did you mean `i__ab`?"},
        {"i__a$1 do\n$i__a do\n", "used before its declaration"},
        {"$i__a do\ni__a$yes do\n", "cannot convert `b` (boolean) to `i` (integer)"},
        {"$m__a(i__a)\ndo\nm__a(1 | 2) do\n", "`m__a` takes 1 argument, but got 2"},
        {"$m__a(n__a)\ndo\nm__a('x') do\n", "argument 1 of `m__a`: cannot convert"},
        {"$f__gt$math do\nf__gt(1 | 2 | 3) do\n", "`f__gt` takes 2 arguments"},
        {"$f__gt$math do\nif(f__gt(1 | 2))\ndo\n", "always true"},
        {"$f__gtt$math do\n", "did you mean `f__gt`?"},
        {"$f__a$nowhere do\n", "cannot find the library"},
        {"$S__ do\nS__-m__v(1) do\n", "has no member `m__v`"},
        {"$f__a()\n>__mr(1) do\ndo\n", "fishing"},
        {"$p__a do\n", "the type `p` is not defined"},
        {"p$\ndo\n$p__a do\np__a-i__x$1 do\n", "`p` has no member `i__x`"},
        {"p$\ndo\n$p__a do\np__a$1 do\n", "`p` has no `__ms`"},
        {"p$\ndo\n$p__a do\np__a$p__a.1 do\n", "no `__mm`"},
        {"p$\ndo\n$S__ do\nS__-m__w(p()) do\n", "`p` has no `_f_s`"},
        {"p$\n>$m__a(p__s)\n>do\ndo\n$p__a do\np__a-m__a(1) do\n", "its first parameter is the object"},
        {"$n__x do\nn__x$1.5 do\n", "a dot adds; a fraction has a comma"},
        {"$f__ml$math do\nf__ml(2 | -0,5.0.25) do\n", "a fraction has a comma: `0,25`"},
        {"$S__ do\nS__-m__w(3.14) do\n", "a fraction has a comma"},
        {"$n__x do\nn__x$1.05 do\n", "a fraction has a comma"},
        {"$f__gt$math do\n$b__x do\nb__x$f__gt(1 | 2) do\n", "must be fished"},
        {"$f__r do\n$m__a(b__v)\ndo\nm__a(f__r) do\n", "must be fished"},
        {"$b__x do\nwhile(yes.b__x-f__i())\ndo\n", "must be fished"},
        {"$p__a do\np$\ndo\n", "`p` is defined here"},
        {"$i__x do\ni__x$i__x-1 do\n", "`.-1`"},
        {"$i__x do\ni__x$i__x-i__x do\n", "a hyphen does not subtract"},
        {"$i__x do\ni__x$i__x + 1 do\n", "a dot adds"},
        {"$i__x do\ni__x(1) do\n", "cannot be called"},
        {"$S__ do\nS__-m__w$S__-m__w do\n", "cannot be set"},
        {"$S__ do\nS__$S__.S__ do\n", "cannot be constructed from 2"},
        {"i(1 | 2 | 3) do\n", "cannot be constructed from 3"},
        {"$s__a do\ns__a-f__i(yes) do\n", "argument 1 of `f__i`: cannot convert"},
    }));
    CAPTURE(program, warnings(program));
    CHECK(contains(warnings(program), message));
}

TEST_CASE("a run explains what check foresees") {
    CHECK(contains(run("$p__a do\np$\ndo\n").errors, "main.sah:2:1"));
    CHECK(contains(run("$m__a()\n>_i_a$1 do\n>$_i_a do\ndo\nm__a() do\n").errors, "`_i_a` is defined here"));
    CHECK(contains(run("p$\n>$m__a(p__o)\n>do\ndo\n$p__a do\np__a-m__a(p__a) do\n").errors, "is the object"));
}

TEST_CASE("check raises no false alarm") {
    CHECK(warnings("$i__a do\n$n__a do\ni__a$1.2 do\nn__a$1 . 2.-3 do\n").empty());
    CHECK(warnings("$m__a()\n>i__g$1 do\ndo\n$m__b()\n>$i__g do\ndo\n").empty());
    CHECK(warnings("$m__a()\ndo\n$m__b(i__a)\ndo\nm__a$m__b do\nm__a(1) do\n").empty());
    CHECK(warnings("$b__a do\nwhile(yes)\n>if(b__a)\n>>i__a$1 do\n>do\n>$i__a do\n>b__a$yes do\ndo\n").empty());
    CHECK(warnings_for(load_source(ESOKIT_SOURCE_DIR "/tests/conformance/sahutorepol/libraries/same-letter.sah"))
              .empty());
    for (const char* folder : {ESOKIT_SOURCE_DIR "/examples", ESOKIT_SOURCE_DIR "/stdlib"})
        for (const auto& entry : std::filesystem::directory_iterator(folder))
            if (entry.path().extension() == ".sah") CHECK(warnings_for(load_source(entry.path())).empty());
}

TEST_CASE("the outline lists the tree in preorder") {
    testing::TestHost test;
    const SourcePtr file = testing::program_source(language(), indented("if(i__a.1)\n>S__-m__w('x') do\ndo\n"));
    std::string text;
    for (const OutlineNode& node : language().analyse({&file, 1}, test.host, {}).tree)
        text += formatted("{}{}:{} ", node.depth, node.kind, node.text);
    CHECK(text == "0program: 1if: 2multi: 3variable:i__a 3integer:1 2block: 3call: 4variable:S__ 5member:m__w "
                  "4string:'x' ");
}

TEST_CASE("an observer sees each instruction and condition, and no hidden frame") {
    Recorder recorder;
    run("$i__a do\n$m__c(s__v)\n>while(s__v)\n>>s__v$'' do\n>do\ndo\n$f__r do\nf__r$i__a-f__i() do\nf__r(m__c) do\n",
        {.observer = &recorder});
    const std::string globals = " i__a=0 m__c=m__c(s) f__r=fishes 0";
    REQUIRE(recorder.steps.size() == 8);
    CHECK(recorder.steps[0] == "$i__a [1]");
    CHECK(recorder.steps[4] == "f__r(m__c) [1]" + globals);
    CHECK(recorder.steps[5] == "while(s__v) [2] s__v=\"0\"" + globals);
    CHECK(recorder.steps[7] == "while(s__v) [2] s__v=\"\"" + globals);
}

TEST_CASE("a REPL keeps its state, shows values and survives errors") {
    Session session;
    CHECK(session.enter("$m__a(i__n)\n  i__g$i__g.i__n do\ndo\n").empty());
    CHECK(contains(session.enter("m__a(1) do\n"), "`i__g` is not declared"));
    CHECK(session.machine->frame_count() == 2);
    CHECK(session.machine->frame(0).name == "m__a");
    CHECK(session.machine->value_of("i__n") == "1");
    CHECK(session.enter("$i__g do\nm__a(2) do\n").empty());
    CHECK(session.machine->frame_count() == 0);
    CHECK(session.enter("i__g.1\n") == "3");
    CHECK(contains(session.enter("i__g$\n"), "expected"));
    CHECK(session.enter("i__g-f__i()\n") == "fishes -2");
    CHECK(session.enter("q('abc')\n") == "q[97 | 99 | 98]");
    CHECK(session.enter("t('a\\n' | 'b')\n") == R"(t("a\n" | t("b")))");

    session.enter("p$\n$i__x do\n$p__n do\ndo\n$p__a do\n");
    CHECK(session.enter("p__a\n") == "p{i__x$0 | p__n$p()}");
    session.enter("p__a-p__n$p__a do\n");
    CHECK(contains(session.enter("p__a\n"), "..."));
    CHECK(session.machine->value_of("p__a-p__n-i__x") == "0");
    CHECK(std::ranges::count(session.machine->names(), "i__x") == 1);
}

TEST_CASE("an entry is unfinished while a block is open") {
    CHECK(language().is_unfinished("if(yes)\n"));
    CHECK(language().is_unfinished("p$\n$m__a()\ndo\n"));
    CHECK(!language().is_unfinished("if(yes)\n$i__a do\ndo\n"));
    CHECK(!language().is_unfinished("if(yes)\n$i_a do\n"));
    CHECK(!language().is_unfinished("1.2\n"));
}

TEST_CASE("nesting is limited, and length is not") {
    const auto brackets = [](std::size_t depth) {
        return "$i__a do\ni__a$" + repeated("i(1.", depth) + "1" + repeated(")", depth) + " do\n";
    };
    const auto functions = [](std::size_t depth) {
        std::string text;
        for (std::size_t level = 0; level < depth; ++level) text += std::string(level, '>') + "$_m_a()\n";
        for (std::size_t level = depth; level-- > 0;) text += std::string(level, '>') + "do\n";
        return text;
    };
    CHECK(run(brackets(1000)).status == 0);
    CHECK(run(brackets(1001)).status == 4);
    CHECK(run(functions(1000)).status == 0);
    CHECK(run(functions(1001)).status == 4);
    CHECK(run("$S__ do\nS__-m__w(0" + repeated(".1", 50000) + ") do\n").output == "50000");
    CHECK(run("$t__a do\nt__a$t__a" + repeated("-t__l", 50000) + " do\n").status == 0);
}

TEST_CASE("the depth limit counts only a program's own calls") {
    const std::string_view program = "$m__a(s__v)\ndo\n$i__a do\n$f__r do\nf__r$i__a-f__i() do\nf__r(m__a) do\n";
    CHECK(run(program, {}, {.max_depth = 1}).status == 0);
    CHECK(run(program, {}, {.max_depth = 0}).status == 4);
}

TEST_CASE("an empty loop obeys the timeout") {
    CHECK(run("while(yes)\ndo\n", {}, {.timeout_seconds = 0.02}).status == 4);
}

TEST_CASE("the timeout holds where there is neither a loop nor a call") {
    const std::string additions = repeated(">i__a$i__a.1 do\n", 20'000);
    const std::string returning =
        "$i__a do\n$m__f(i__n)\n>if(i__n)\n>>m__f(i__n.-1) do\n>do\n" + additions + "do\nm__f(100000) do\n";
    const std::string huge = "$i__a do\n$s__a do\ns__a$'a' do\n" + repeated("s__a$s__a.s__a do\n", 20) +
                             "i__a$s__a do\nif(yes)\n" + additions + "do\n";
    CHECK(run(returning, {}, {.timeout_seconds = 0.1}).status == 4);
    CHECK(run(huge, {}, {.timeout_seconds = 0.1}).status == 4);
}

TEST_CASE("running out of memory at any point is a clean stop") {
    const std::string program = "$f__rp$strmod do\n$f__r do\n$S__ do\np$\n>$t__t do\ndo\n$p__a do\n"
                                "f__r$f__rp(p__a-t__t-s__v | '' | 12) do\nf__r(S__-m__w) do\n";
    int status = 4;
    for (std::uint64_t bytes = 256; status == 4; bytes += 256)
        status = run(program, {}, {.max_memory_bytes = bytes}).status;
    CHECK(status == 0);
}

} // namespace esokit::sahutorepol
