#include "pipe/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::pipe {
namespace {

using testing::contains;

class LoopMaker {
public:
    explicit LoopMaker(unsigned seed) : random_(seed) {}

    // Fills three stacks, runs a straight loop on them, and stays in the scopes so that they can be compared.
    std::string straight_loop() {
        std::string text = filling();
        for (int scope = 0; scope < 2; ++scope) text += "(" + filling();
        text += pick({"", "-", "-+", ":"}) + "[";
        for (std::size_t count = 1 + below(7); count > 0; --count)
            text += below(4) == 0 ? pick({"+", "++", "-"}) : on_any_stack({"#", "#", "^", "^", ":", "^+#"});
        text += pick({"", "", ":", "~:", "~~:"});
        text += below(2) == 0 ? pick({"?]", "?!]"}) : on_any_stack({"=?!]", "=?!]", "=?]"});
        return text + "+>" + dump("") + dump("~") + dump("~~") + "))";
    }

private:
    std::size_t below(std::size_t end) { return random_() % end; }
    std::string pick(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }
    std::string on_any_stack(std::initializer_list<const char*> choices) {
        const std::string tildes = pick({"", "~", "~~"});
        return tildes + pick(choices);
    }

    // Popping some leaves spare capacity, without which there is no room to leap.
    std::string filling() {
        std::string text = "-";
        for (std::size_t count = below(70); count > 0; --count) text += pick({"#", "+#", "++#"});
        return text + std::string(below(2) == 0 ? 0 : below(40), '^');
    }

    static std::string dump(const std::string& stack) { return stack + ":+>[" + stack + "^+>" + stack + ":?]"; }

    std::mt19937 random_;
};

// A stepping run is the reference: it is literal, and tells whether the program ends.
bool agrees_if_it_ends(const std::string& text) {
    const std::string input = "a\xc3\xa9\xf0\x9f\x98\x80 z\xff";
    Options options;
    HostSettings limited;
    limited.limits.max_steps = 8000;
    const testing::Ran stepped = testing::run_program(language(), text, input, options, limited);
    if (stepped.status == 4) return false;

    INFO(text);
    HostSettings timed;
    timed.limits.timeout_seconds = 20;
    REQUIRE(testing::run_program(language(), text, input, options, timed) == stepped);
    options.optimize = false;
    REQUIRE(testing::run_program(language(), text, input, options, timed) == stepped);
    return true;
}

std::string listing(std::string_view text) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    return language().disassemble(files, test.host, {});
}

} // namespace

TEST_CASE("leaps leave the stacks as single rounds do") {
    int leaping = 0;
    for (unsigned seed = 0; seed < 2000; ++seed) {
        const std::string text = LoopMaker(seed).straight_loop();
        if (agrees_if_it_ends(text) && contains(listing(text), "leap")) ++leaping;
    }
    CHECK(leaping > 300);
}

TEST_CASE("a load, additions and a use merge into one instruction") {
    CHECK(contains(listing("(^++~#)"), "pop s1, add 2, push s0\n"));
    CHECK(contains(listing("[>:=?!]"), "length s0, jump-if-unequal s0 -> 0\n"));
}

TEST_CASE("the usual counting loops leap") {
    for (const char* loop : {"[^:?]", "[#:~=?!]", "[^+#~=?!]", "[^~#:?]", "[~^++~#^:?]", "[^#+#~=?!]"})
        CHECK(contains(listing("(" + std::string(loop) + ")"), "leap"));
    CHECK_FALSE(contains(listing("[^>:?]"), "leap"));
}

TEST_CASE("the memory limit is met at the same push with and without leaps") {
    HostSettings settings;
    settings.limits.max_memory_bytes = 1 << 20;
    Options plain;
    plain.optimize = false;
    const testing::Ran ran = testing::run_program(language(), "([#~#+#])", "", {}, settings);
    CHECK(ran.status == 4);
    CHECK(ran == testing::run_program(language(), "([#~#+#])", "", plain, settings));
}

} // namespace esokit::pipe
