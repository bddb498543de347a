#include "../catch.hpp"

#include <esokit/esokit.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

using namespace esokit;
using testing::contains;

namespace {

constexpr std::array example_extensions{"st", "pipe", "sts", "sah"};

Script example(const std::string& name, const std::string& extension) {
    const std::ifstream file(ESOKIT_SOURCE_DIR "/examples/" + name + "." + extension);
    std::ostringstream text;
    text << file.rdbuf();
    return {.language = extension, .source = text.str()};
}

} // namespace

TEST_CASE("run gives the output of each language") {
    for (const char* extension : example_extensions) {
        const RunResult result = run(example("reverse", extension), {.input = "abc\n"});
        CAPTURE(extension);
        CHECK(result.status == 0);
        CHECK(result.output == "cba\n");
        CHECK(!result.error);
    }
}

TEST_CASE("run gives an error with its place, and the output before it") {
    const RunResult result = run({"sts", "print before\nstderr-write oh\n  get (array) 1", "list.sts"});
    CHECK(result.status == 1);
    CHECK(result.output == "before\n");
    CHECK(result.error_output == "oh");
    REQUIRE(result.error);
    CHECK(render(result.error->diagnostic()).starts_with("list.sts:3:3: error: "));
}

TEST_CASE("run's statuses are the command line's") {
    CHECK(run({"cobol", ""}).status == 2);
    CHECK(run({"sts", ""}, {.quirks = {"no-such-quirk"}}).status == 2);
    CHECK(run({"sts", "print ("}).status == 3);
    const RunResult exited = run({"sts", "exit 7"});
    CHECK(exited.status == 7);
    CHECK(!exited.error);
}

TEST_CASE("run applies the dialect, the quirks and the arguments") {
    CHECK(run({"sts", "print a"}, {.dialect = Dialect::Original}).output == "a \n");
    CHECK(run({"sts", "print (+ -1)"}, {.quirks = {"unary-sign-is-abs"}}).output == "1\n");
    CHECK(run({"sts", "print (get $args 1)"}, {.arguments = {"a", "b"}}).output == "b\n");
}

TEST_CASE("run collects warnings apart from the error output") {
    const RunResult result = run({"sts", "print a $missing"}, {.quirks = {"soft-missing-variable"}});
    REQUIRE(result.warnings.size() == 1);
    CHECK(contains(result.warnings[0].message, "missing"));
    CHECK(result.error_output.empty());
}

TEST_CASE("run obeys each limit") {
    const Script endless{"sts", "loop 1 { print text }"};
    CHECK(run(endless, {.limits = {.timeout_seconds = 0.02}}).status == 4);
    CHECK(run(endless, {.limits = {.max_steps = 100}}).status == 4);
    CHECK(run(endless, {.limits = {.max_output_bytes = 7}}).output == "text\nte");
    CHECK(run({"sts", "function f { + 1 (f) }; f"}, {.limits = {.max_depth = 50}}).status == 4);
}

TEST_CASE("what run collects counts as memory") {
    const Settings settings{.limits = {.max_memory_bytes = 1 << 20}, .quirks = {"soft-missing-variable"}};
    CHECK(run({"sts", "loop 1 { print text }"}, settings).status == 4);
    CHECK(run({"sts", "loop 1 { string $missing }"}, settings).status == 4);
}

TEST_CASE("the sandbox is on unless it is turned off") {
    const Script script{"sts", "echo hello"};
    CHECK(contains(render(run(script).error.value().diagnostic()), "which the sandbox refuses"));
    CHECK(run(script, {.sandbox = false}).output == "hello\n");
}

TEST_CASE("a script's folder and environment are its own") {
    std::array<char, 4096> before{};
    std::array<char, 4096> after{};
    REQUIRE(getcwd(before.data(), before.size()) != nullptr);
    const RunResult result =
        run({"sts", "setenv ESOKIT_OWN 1; cd ..; pwd"}, {.sandbox = false, .working_folder = "/dev"});
    CHECK(result.output == "/\n");
    REQUIRE(getcwd(after.data(), after.size()) != nullptr);
    CHECK(before == after);
    CHECK(std::getenv("ESOKIT_OWN") == nullptr);
}

TEST_CASE("callbacks stream the input and the output") {
    std::string written;
    std::string written_before_read;
    Settings settings{.input = "a"};
    settings.write_output = [&](std::string_view bytes) { written += bytes; };
    settings.read_input = [&](std::span<char> buffer) {
        written_before_read = written;
        return std::string_view("b\n").copy(buffer.data(), buffer.size());
    };
    const RunResult result = run({"sts", R"(print prompt; print (stdin-read "\n"))"}, settings);
    CHECK(written_before_read == "prompt\n");
    CHECK(written == "prompt\nab\n");
    CHECK(result.output.empty());
}

TEST_CASE("a callback's exception passes through run") {
    const Settings settings{.write_output = [](std::string_view) { throw std::logic_error("full"); }};
    CHECK_THROWS_AS(run({"sts", "print a"}, settings), std::logic_error);
}

TEST_CASE("a stop request ends a run") {
    std::stop_source source;
    const Settings settings{.write_output = [&](std::string_view) { source.request_stop(); }};
    const Script script{"sts", "print started; loop 1 { pass 1 }"};
    CHECK(run(script, settings, source.get_token()).error.value().kind() == ErrorKind::Interrupted);
    // The request came before this one began.
    CHECK(run(script, {}, source.get_token()).error.value().kind() == ErrorKind::Interrupted);
}

TEST_CASE("a write to a closed pipe raises no signal in the host") {
    std::array<int, 2> ends{};
    REQUIRE(pipe2(ends.data(), O_CLOEXEC) == 0);
    const auto outer_handler = std::signal(SIGPIPE, SIG_DFL);
    std::jthread reader([&] {
        char byte = 0;
        if (read(ends[0], &byte, 1) >= 0) close(ends[0]);
    });
    const RunResult result =
        run({"sts", "file-write (get $args 0) (stdin-read 0)"}, {.sandbox = false,
                                                                 .arguments = {"/dev/fd/" + std::to_string(ends[1])},
                                                                 .input = std::string(std::size_t{4} << 20, 'x')});
    close(ends[1]);
    std::signal(SIGPIPE, outer_handler);
    CHECK(contains(result.error.value().what(), "Broken pipe"));
}

TEST_CASE("runs on several threads do not disturb each other") {
    std::array<std::string, 8> outputs;
    {
        std::vector<std::jthread> threads;
        threads.reserve(outputs.size());
        for (std::size_t index = 0; index < outputs.size(); ++index)
            threads.emplace_back([index, &output = outputs[index]] {
                const Script script = example("reverse", example_extensions[index % example_extensions.size()]);
                for (int round = 0; round < 5; ++round)
                    output += run(script, {.input = std::to_string(index) + "ab\n"}).output;
            });
    }
    for (std::size_t index = 0; index < outputs.size(); ++index) {
        std::string expected;
        for (int round = 0; round < 5; ++round) expected += "ba" + std::to_string(index) + "\n";
        CHECK(outputs[index] == expected);
    }
}
