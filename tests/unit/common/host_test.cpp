#include "common/host/offload.hpp"
#include "common/memory/heap.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <future>

namespace esokit {
namespace {

using testing::TestHost;

class TrickleReader final : public Reader {
public:
    explicit TrickleReader(std::string text) : reader_(std::move(text)) {}
    std::size_t read_some(std::span<char> buffer) override { return reader_.read_some(buffer.first(1)); }

private:
    StringReader reader_;
};

TEST_CASE("Input joins a character that arrives byte by byte") {
    TrickleReader reader("\u20ac\xE2x\xF0");
    Input input(reader);
    for (const int code : {0x20AC, 0xDCE2, int{'x'}, 0xDCF0, Input::end}) CHECK(input.get_character() == code);
}

TEST_CASE("Output is flushed before a read") {
    TestHost test("one\ntwo");
    test.host.output().write("prompt");
    CHECK(test.host.input().read_through('\n') == "one\n");
    CHECK(test.output.text() == "prompt");
    CHECK(test.host.input().read(10) == "two");
}

TEST_CASE("Output keeps exactly what its limit allows") {
    const std::size_t limit = GENERATE(0, 5, 65536, 70000);
    StringWriter writer;
    Output output(writer, limit);
    output.write(std::string(limit, 'x'));
    CHECK_THROWS_AS(output.put('y'), Error);
    CHECK(writer.text() == std::string(limit, 'x'));
}

TEST_CASE("A host's environment and folder are its own") {
    TestHost first("from input"), second;
    first.host.set_variable("setenv", "ESOKIT_TEST", "it's $x");
    REQUIRE(first.host.change_folder("cd", "/"));
    CHECK(first.host.run_shell("sh", "echo \"$ESOKIT_TEST\"; pwd; echo oops >&2; exit 3").exit_code() == 3);
    CHECK(first.output.text() == "it's $x\n/\n");
    CHECK(first.errors.text() == "oops\n");
    CHECK_FALSE(second.host.get_variable("getenv", "ESOKIT_TEST").has_value());
}

TEST_CASE("A quoted word reaches a command unchanged") {
    TestHost test;
    const std::string word = "a 'b' $(c) `d` \\ \n*";
    String captured;
    test.host.run_shell("sh", "printf %s " + shell_quoted(word), &captured);
    CHECK(std::string(captured) == word);
}

TEST_CASE("A blocked call is abandoned when time is up") {
    Meter meter(Limits{.timeout_seconds = 0.01});
    const Meter::Scope scope(&meter);
    std::promise<int> release;
    CHECK_THROWS_AS(offload([gate = release.get_future().share()] { return gate.get(); }), Error);
    release.set_value(0);
}

struct Link final : Collected {
    explicit Link(int& count) : alive(++count) {}
    ~Link() override { --alive; }
    void trace(Heap& heap) override { heap.mark(next); }

    int& alive;
    Link* next = nullptr;
};

TEST_CASE("The heap keeps a long ring while it is reachable, then frees it") {
    Meter meter({});
    const Meter::Scope scope(&meter);
    int alive = 0;
    {
        Heap heap(meter);
        Link* first = heap.make<Link>(alive);
        Link* last = first;
        while (alive < 300'000) last = last->next = heap.make<Link>(alive);
        last->next = first;
        CHECK(heap.is_due());
        heap.mark(first);
        heap.collect();
        CHECK(alive == 300'000);
        CHECK_FALSE(heap.is_due());
        heap.collect();
        CHECK(alive == 0);
    }
    CHECK(meter.memory_used() == 0);
}

} // namespace
} // namespace esokit
