#include "common/error.hpp"
#include "driver/suite/foreign_command.hpp"
#include "driver/suite/parallel.hpp"
#include "tests/unit/catch.hpp"
#include "tools/compare/difference.hpp"
#include "tools/suite/diff.hpp"
#include "tools/suite/judge.hpp"

#include <atomic>
#include <random>
#include <thread>

using namespace esokit;
using namespace esokit::suite;
using esokit::testing::contains;

namespace {

Judgement judged(std::string_view expectations, int status, Subject subject, std::string errors = {},
                 Trial::End end = Trial::End::Exited) {
    Trial trial;
    trial.end = end;
    trial.status = status;
    trial.errors = std::move(errors);
    return judge(read_test_file("a.test", formatted("---\n{}", expectations)).front(), trial, subject);
}

std::string skip_reason_for(std::string_view directive, std::string_view dialect, Subject subject) {
    return reason_to_skip(read_test_file("a.test", formatted("---\n{}", directive)).front(), dialect, subject)
        .value_or("");
}

} // namespace

TEST_CASE("only a run that ends by itself can be the failure that a case expects") {
    CHECK(judged("@failure", 1, Subject::Esokit).faults.empty());
    CHECK(judged("@failure", 2, Subject::Esokit).faults.empty());
    CHECK_FALSE(judged("@failure", 0, Subject::Esokit).faults.empty());
    CHECK_FALSE(judged("@failure", 2, Subject::Esokit, "esokit: error: no such flag").faults.empty());
    for (const auto end : {Trial::End::Crashed, Trial::End::TimedOut, Trial::End::Flooded, Trial::End::NotStarted})
        CHECK_FALSE(judged("@failure", 139, Subject::Foreign, {}, end).faults.empty());
}

TEST_CASE("another implementation is not held to esokit's statuses and messages, and that is counted") {
    const Judgement relaxed = judged("@exit 3\n@stderr our words", 1, Subject::Foreign);
    CHECK(relaxed.faults.empty());
    CHECK(relaxed.is_relaxed);
    CHECK_FALSE(judged("@exit 3\n@stderr our words", 3, Subject::Foreign, "our words").is_relaxed);
    CHECK(judged("@exit 3\n@stderr our words", 1, Subject::ForeignStrict).faults.size() == 2);
    CHECK(judged("@exit 3", 0, Subject::Foreign).faults.size() == 1);
    CHECK(judged("@exit 7", 1, Subject::Foreign).faults.size() == 1);
    CHECK(judged("@success", 1, Subject::Foreign).faults.size() == 1);
}

TEST_CASE("another implementation skips the cases that are about esokit or the other dialect") {
    CHECK(contains(skip_reason_for("@exit 4", "spec", Subject::Foreign), "limits"));
    CHECK(contains(skip_reason_for("@dialect original", "spec", Subject::Foreign), "original"));
    CHECK(contains(skip_reason_for("@dialect spec", "original", Subject::Foreign), "spec"));
    CHECK(skip_reason_for("@dialect original", "original", Subject::Foreign).empty());
    CHECK(skip_reason_for("@args a", "spec", Subject::Foreign).empty());
    CHECK(skip_reason_for("@flags --stdlib\n@dialect original", "spec", Subject::Esokit).empty());
}

TEST_CASE("the program goes where the command has its placeholder") {
    const std::vector<std::string> arguments{"x y"};
    CHECK(ForeignCommand("run {} | cat").line_for("/a b", arguments) == "run '/a b' 'x y' | cat");
    CHECK(ForeignCommand("run").line_for("/a", arguments) == "run /a 'x y'");
    CHECK(ForeignCommand("run --file={}").line_for("/a", {}) == "run --file=/a");
    CHECK(ForeignCommand("run \"{}\" '{}'").line_for("/$a", {}) == "run \"\"'/$a'\"\" '''/$a'''");
    CHECK_THROWS_AS(ForeignCommand(" "), Error);
    CHECK_THROWS_AS(ForeignCommand("run '{}"), Error);
}

TEST_CASE("a diff shows what the eye would miss") {
    CHECK(render_diff("a\n", "a\n").empty());
    CHECK(render_diff("a\n\\t\n", "a  \n\t\r\n") == "-   1 | a\n-   2 | \\\\t\n+   1 | a··\n+   2 | \\t\\r\n");
    CHECK(render_diff("a", "a\n") == "-   1 | a  (no newline at the end)\n+   1 | a\n");
    CHECK(render_diff("a b", "a\xC2\xA0\xFF") == "-   1 | a b\n+   1 | a\\u00a0\\xff\n");
    CHECK(render_diff("1\n2\n3\n4\n5\n6\n7\n", "1\n2\n3\n5\n6\n7\n") ==
          "        ...\n    2 | 2\n    3 | 3\n-   4 | 4\n    4 | 5\n    5 | 6\n        ...\n");
}

TEST_CASE("a diff stays short, and finds the place in a long line") {
    const std::string wall(100'000, 'x');
    const std::string diff = render_diff(wall + "ONE" + wall, wall + "TWO" + wall);
    CHECK(diff.size() < 300);
    CHECK(contains(diff, "xONEx"));
    CHECK(contains(diff, "xTWOx"));

    std::string numbers;
    for (int number = 0; number < 20'000; ++number) numbers += formatted("{}\n", number);
    CHECK(render_diff(numbers, std::string(20'000, '\n')).size() < 1000);
}

TEST_CASE("the edits turn one list into the other") {
    constexpr std::string_view alphabet[] = {"a", "b", "c"};
    std::mt19937 random(7);
    for (int round = 0; round < 500; ++round) {
        std::vector<std::string_view> before(random() % 8), after(random() % 8);
        for (auto* list : {&before, &after})
            for (std::string_view& line : *list) line = alphabet[random() % 3];
        std::size_t from = 0, to = 0;
        for (const Edit edit : edits_between(before, after)) {
            if (edit == Edit::Keep) REQUIRE(before.at(from) == after.at(to));
            from += edit != Edit::Add;
            to += edit != Edit::Remove;
        }
        REQUIRE(from == before.size());
        REQUIRE(to == after.size());
    }
}

TEST_CASE("the first difference is placed by line and character") {
    CHECK_FALSE(compare::first_difference("same", "same"));
    const compare::Difference inside = compare::first_difference("one\néé\n", "one\néè\n").value();
    CHECK(inside.offset == 6);
    CHECK(inside.line == 2);
    CHECK(inside.column == 2);
    const compare::Difference at_end = compare::first_difference("a\tb", "a\tb\n").value();
    CHECK(at_end.left == "a\\tb<end of output>");
    CHECK(at_end.right == "a\\tb\\n");
    CHECK(at_end.mark == 4);
}

TEST_CASE("parallel work covers each index once, and one failure stops the rest") {
    std::vector<std::atomic<int>> visits(100);
    for_each_in_parallel(
        visits.size(), 4, [] {}, [&](std::size_t index, const Check&) { ++visits[index]; });
    CHECK(std::ranges::all_of(visits, [](const auto& count) { return count == 1; }));

    const auto wait_or_fail = [](std::size_t index, const Check& check) {
        if (index == 2) throw usage_error("the third");
        for (;; std::this_thread::yield()) check();
    };
    CHECK_THROWS_WITH(for_each_in_parallel(
                          100, 3, [] {}, wait_or_fail),
                      "the third");
}
