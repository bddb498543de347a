#include "common/format.hpp"
#include "shtriped/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::testing {
namespace {

const Language& shtriped_language() {
    return shtriped::language();
}

std::string show_state(const Machine& machine, std::size_t frame) {
    std::string text;
    for (const StateGroup& group : machine.state(frame)) {
        text += group.title + ":";
        for (const Binding& binding : group.bindings) text += formatted(" {}={}", binding.name, binding.value);
        text += ";";
    }
    return text;
}

struct StepRecorder : Observer {
    void before_step(const Machine& machine, Span span) override {
        steps.push_back(formatted("{} @{} {}", span.text(), machine.frame_count(), show_state(machine, 0)));
    }
    std::vector<std::string> steps;
};

struct ReplSession {
    explicit ReplSession(const Options& options = {}) : machine(shtriped_language().make_machine(test.host, options)) {}

    std::string enter(std::string_view text) {
        std::string shown;
        const Outcome outcome = execute(*machine, [&] {
            shown = machine->enter(program_source(shtriped_language(), text)).shown;
            return 0;
        });
        return outcome.error ? outcome.error->what() : shown;
    }

    TestHost test;
    std::unique_ptr<Machine> machine;
};

// Few names, the built-ins among them, so that they are hidden, trashed and misused in every way.
std::string tangled_program(std::mt19937& random) {
    constexpr std::string_view callees = "eeehiiiiddpffggab", names = "aaabbbccfgieh";
    std::string source = "e a\ne b\ne c\nf\n i a\ng a\n d b\n";
    std::size_t indent = 0;
    for (int line = 0; line < 25; ++line) {
        const bool defines = random() % 5 == 0;
        const char callee = defines ? names[random() % names.size()] : callees[random() % callees.size()];
        source.append(indent, ' ').push_back(callee);
        if (callee != 'f' || random() % 2 == 0) source.append({' ', names[random() % names.size()]});
        source.push_back('\n');
        indent = defines ? indent + 1 : indent - (indent > 0 && random() % 3 == 0 ? 1 : 0);
    }
    return source;
}

} // namespace

TEST_CASE("Tangled scopes give the same result optimised and not") {
    std::mt19937 random(4);
    for (int trial = 0; trial < 1000; ++trial) {
        const std::string source = tangled_program(random);
        HostSettings bounded;
        bounded.limits.max_steps = 2000;
        const Ran plain = run_program(shtriped_language(), source, {}, {.optimize = false}, bounded);
        INFO(source);
        if (plain.status != 4) REQUIRE(run_program(shtriped_language(), source) == plain);
    }
}

TEST_CASE("An observer sees each line with the variables in scope, and none of the library's") {
    StepRecorder recorder;
    run_program(shtriped_language(), "i x\nf n\n g\n  i y\n g\nf 2\n", {},
                {.load_stdlib = true, .observer = &recorder});
    const std::string library = "<stdlib>/shtriped.st: x=1;", top = "top level: f=<function f n>;" + library;
    CHECK(recorder.steps == std::vector<std::string>{"i x @1 ", "f n @1 " + library, "f 2 @1 " + top,
                                                     "g @2 f: n=2;" + top, "g @2 f: n=2 g=<function g>;" + top,
                                                     "i y @2 f: n=2 g=<function g>;" + top});
}

TEST_CASE("A failed run can be inspected, and the next entry goes on from the top level") {
    ReplSession session;
    session.enter("e x\nf n\n i n\n p missing\n");
    CHECK(contains(session.enter("f x\n"), "`missing` is not declared"));
    REQUIRE(session.machine->frame_count() == 2);
    CHECK(session.machine->frame(0).name == "f");
    CHECK(session.machine->frame(1).span.text() == "f x");
    CHECK(session.machine->value_of("n") == "1");
    CHECK(session.enter("e missing\n") == "0");
    CHECK(session.enter("f x\n") == "0");
    CHECK(session.machine->frame_count() == 0);
}

TEST_CASE("Entries share one scope, which earlier functions see change") {
    ReplSession session({.load_stdlib = true});
    CHECK(session.enter("f\n + 2 3\n") == "<function f>");
    CHECK(session.enter("f\n") == "5");
    session.enter("+ a b\n * a b\n");
    CHECK(session.enter("f\n") == "6");
    session.enter("h +\n");
    CHECK(session.enter("^ 10 30 x\n") == "1000000000000000000000000000000");
    CHECK(session.enter("x\n") == "1000000000000000000000000000000");
    CHECK(session.enter("up\n i y\n' up x\ni y\n") == "1000000000000000000000000000001");
    CHECK(contains(session.enter("d z\ne never\n"), "stopped"));
    CHECK_FALSE(session.machine->value_of("never"));
    CHECK(contains(session.enter("p  x\n"), "one space"));
    CHECK(session.enter("f\n") == "5");

    CHECK(session.machine->is_whole_entry("+ 1 2\n"));
    CHECK_FALSE(session.machine->is_whole_entry("+ a b \n"));
    CHECK_FALSE(session.machine->is_whole_entry("unknown a\n"));
}

TEST_CASE("An entry is unfinished inside a definition or a block comment") {
    for (const auto* lines : {"f x\n", "f x\n i x\n", "e x [\n", "i x \n"})
        CHECK(shtriped_language().is_unfinished(lines));
    for (const auto* lines : {"e x\n", "f x\n i x\n\n", "\\ note\n"})
        CHECK_FALSE(shtriped_language().is_unfinished(lines));
}

TEST_CASE("The disassembly shows a definition") {
    TestHost test;
    const SourcePtr source = program_source(shtriped_language(), "f n\n d n\n f n\n");
    const std::string code = shtriped_language().disassemble({&source, 1}, test.host, {});
    CHECK(contains(code, "Decrement         n[local 0]"));
    CHECK(contains(code, "TailCall          f[global 1] n[local 0]"));
}

TEST_CASE("A long chain of closures is kept, walked and freed") {
    const std::string source = "e count\nlast\n p count\n"
                               "link f\n next\n  i count\n  f\n"
                               "e n\nt n\nbuild\n d n\n link last last\n build\nbuild\nlast\n";
    CHECK(run_program(shtriped_language(), source, "100000\n") == Ran{0, "100000", ""});
}

TEST_CASE("The timeout holds on the way back from a deep recursion") {
    std::string program = "e n\nt n\ne a\nf\n d n\n f\n";
    for (int line = 0; line < 20'000; ++line) program += " i a\n";
    const HostSettings settings{.limits = {.timeout_seconds = 0.1}};
    CHECK(run_program(shtriped_language(), program + "f\n", "100000", {}, settings).status == 4);
}

TEST_CASE("Indents may nest up to the limit") {
    const auto nested = [](std::size_t depth) {
        std::string source = "e x\n";
        for (std::size_t indent = 0; indent < depth; ++indent) source.append(indent, ' ').append("f\n");
        source.append(depth, ' ').append("p x\n");
        for (std::size_t indent = depth; indent > 0; --indent) source.append(indent - 1, ' ').append("f\n");
        return source;
    };
    CHECK(run_program(shtriped_language(), nested(max_nesting)) == Ran{0, "0", ""});
    CHECK(contains(run_program(shtriped_language(), nested(max_nesting + 1)).errors, "indents"));
}

} // namespace esokit::testing
