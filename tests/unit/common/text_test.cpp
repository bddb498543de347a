#include "common/text.hpp"

#include "common/error.hpp"
#include "tests/unit/catch.hpp"

#include <random>

namespace esokit {
namespace {

using namespace std::string_view_literals;

TEST_CASE("Any bytes survive decoding and encoding") {
    std::mt19937 random(2);
    constexpr std::string_view interesting = "a\x80\xA0\xB2\xBF\xC0\xC3\xE0\xE2\xED\xF0\xF4\x90\xFF";
    for (int round = 0; round < 5000; ++round) {
        std::string bytes, again;
        for (int count = 0; count < 6; ++count) bytes += interesting[random() % interesting.size()];
        for (std::string_view rest = bytes; !rest.empty(); rest.remove_prefix(decode_utf8(rest).size))
            append_utf8(again, decode_utf8(rest).code);
        REQUIRE(again == bytes);
    }
}

TEST_CASE("Invisible characters are spelt out") {
    CHECK(visible("a\t\x1b[2J\u00a0\u00e9\xff\n") == "a\\t\\x1b[2J\\u00a0\u00e9\\xff\\n");
    CHECK(abbreviated("abcdef", 3) == "abc...");
}

TEST_CASE("The nearest name is suggested only when it is near") {
    const std::vector<std::string> names{"print", "pass", "x"};
    CHECK(nearest_name("pritn", names) == "print");
    CHECK(nearest_name("X", names) == "x");
    CHECK_FALSE(nearest_name("y", names).has_value());
    CHECK_FALSE(nearest_name("frobnicate", names).has_value());
}

TEST_CASE("Look-alike characters are named in both encodings") {
    CHECK(testing::contains(*explain_lookalike("e\u00a0x"), "no-break space (U+00A0)"));
    CHECK(testing::contains(*explain_lookalike("\x93hi\x94"), "curly quote"));
    CHECK_FALSE(explain_lookalike("na\u00efve").has_value());
}

TEST_CASE("A source reads the same however it was saved") {
    for (const std::string_view saved : {"a\n\u00e9"sv, "\xEF\xBB\xBF\x61\r\n\u00e9"sv, "a\r\u00e9"sv,
                                         "\xFF\xFE\x61\0\r\0\n\0\xE9\0"sv, "\xFE\xFF\0\x61\0\n\0\xE9"sv})
        CHECK(Source("f", saved).text() == "a\n\u00e9");
    CHECK(Source("f", "\xFF\xFE\x3D\xD8\x00\xDE"sv).text() == "\U0001F600");
    CHECK_THROWS_AS(Source("f", "e\0 \0x\0\n\0"sv), Error);
}

TEST_CASE("An interpreter line is skipped only when it names an absolute path") {
    CHECK(Source("f", "#!/usr/bin/env esokit\n+").text() == "\n+");
    CHECK(Source("f", "#! /bin/esokit").text().empty());
    CHECK(Source("f", "#!>\n").text() == "#!>\n");
}

TEST_CASE("A diagnostic underlines its place, counting characters") {
    const Source source("sum.st", "one\n\t\u00e9 add x\n");
    const Error error = with_note(runtime_error("wrong", {&source, 8, 5}), "called from here", {&source, 0, 3});
    CHECK(render(error.diagnostic()) == "sum.st:2:4: error: wrong\n"
                                        "    2 |  \u00e9 add x\n"
                                        "      |    ^~~~~\n"
                                        "sum.st:1:1: note: called from here\n");
}

TEST_CASE("Only the neighbourhood of a place in a long line is shown") {
    const Source source("f", std::string(5000, '+') + "]" + std::string(5000, '+'));
    const Location location = *locate({&source, 5000, 1});
    CHECK(location.column == 5001);
    CHECK(location.excerpt.size() < 130);
    CHECK(location.excerpt[location.mark_start] == ']');
}

} // namespace
} // namespace esokit
