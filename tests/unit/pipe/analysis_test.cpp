#include "pipe/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::pipe {
namespace {

Analysis analysis_of(std::string_view text) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    return language().analyse(files, test.host, {});
}

// A letter under each finding.
std::string marks_under(std::string_view text) {
    std::string marks(text.size(), ' ');
    for (const Analysis::Finding& finding : analysis_of(text).findings)
        marks[finding.span.offset] = finding.diagnostic.severity == Severity::Error ? 'E' : 'w';
    return marks;
}

std::string hover(std::string_view text, std::size_t offset) {
    const Analysis analysis = analysis_of(text);
    return language().explain(analysis, *analysis.sources[0], offset);
}

} // namespace

TEST_CASE("each mistake with brackets is one error") {
    CHECK(marks_under("(<]>") == "  E ");
    CHECK(marks_under("([<)]>") == "   E  ");
    CHECK(marks_under("([+)>") == "   E ");
    CHECK(marks_under("[<)?]>") == "  E   ");
    CHECK(marks_under("<!]+") == "  E ");
    CHECK(marks_under("(([<?)))>") == "     E   ");
    CHECK(marks_under(") (<] ~+ [") == "E   E w  E");
}

TEST_CASE("the tree keeps what is sound around an error") {
    std::string kinds;
    for (const OutlineNode& node : analysis_of("(+]<[>?]").tree) kinds += formatted("{}{} ", node.depth, node.kind);
    CHECK(kinds == "0program 1error 1increment 1error 1read 1loop 2write 2skip-if-zero ");
}

TEST_CASE("any text has an analysis that agrees with a run, and tokens in order") {
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        std::string text = ";";
        for (auto count = random() % 12; count > 0; --count) text += "(()))[[]]!~+ a"[random() % 14];
        CAPTURE(text);
        const Analysis analysis = analysis_of(text);
        const auto is_error = [](const auto& finding) { return finding.diagnostic.severity == Severity::Error; };
        REQUIRE(std::ranges::any_of(analysis.findings, is_error) ==
                (testing::run_program(language(), text).status == 3));
        std::size_t end = 0;
        for (const Analysis::Token& token : analysis.tokens) {
            REQUIRE(token.span.offset >= end);
            end = token.span.offset + token.span.length;
        }
    }
}

TEST_CASE("hover says what a command does, where a skip lands and which stack is used") {
    using testing::contains;
    CHECK(hover("a+++", 2) == "Adds 1 to the pipe. This run adds 3.");
    CHECK(hover("a+++", 0).empty());
    CHECK(contains(hover("[<?]\n>", 2), "leaves the loop, and lands on the `>` at line 2, column 1"));
    CHECK(contains(hover("?(+)", 0), "whole scope, and lands on the end of the program"));
    CHECK(contains(hover("(()[(~^)])", 5),
                   "The `^` uses the stack of the scope that starts with the `(` at line 1, column 1"));
    CHECK(contains(hover("(~~~#)", 4), "It uses the global stack"));
    CHECK(contains(hover("(?~#)", 2), "global stack. When the first `~` is skipped, it uses the stack of the scope"));
    CHECK(contains(hover("~+", 0), "does nothing"));
}

} // namespace esokit::pipe
