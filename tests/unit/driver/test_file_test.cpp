#include "common/error.hpp"
#include "driver/suite/files/rewrite.hpp"
#include "tests/unit/catch.hpp"
#include "tools/suite/shell_words.hpp"
#include "tools/suite/test_file.hpp"
#include "tools/words.hpp"

#include <random>

using namespace esokit;
using namespace esokit::suite;
using esokit::testing::contains;

namespace {

using WordList = std::vector<std::string>;

TestCase only_case(std::string_view text) {
    const std::vector<TestCase> cases = read_test_file("a.test", text);
    REQUIRE(cases.size() == 1);
    return cases.front();
}

std::string refusal_of(std::string_view text) {
    try {
        read_test_file("a.test", text);
    } catch (const Error& error) {
        CHECK(error.exit_status() == 2);
        return render(error.diagnostic());
    }
    return "accepted";
}

Trial trial_with(std::string output, int status = 0, std::string errors = {}) {
    Trial trial;
    trial.output = std::move(output);
    trial.status = status;
    trial.errors = std::move(errors);
    return trial;
}

// The file after its first case has recorded the trial, or the reason why not.
std::string recorded(std::string_view text, const Trial& trial) {
    TestFileRewriter rewriter(text);
    const auto refusal = rewriter.record(read_test_file("a.test", text).front(), trial, Subject::Esokit);
    return refusal.value_or(rewriter.bytes());
}

std::string as_utf16(std::u16string_view text, bool is_big_endian = false) {
    std::string bytes = is_big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char16_t unit : text)
        for (const int shift : {0, 8}) bytes += static_cast<char>(unit >> (is_big_endian ? 8 - shift : shift));
    return bytes;
}

std::string random_text(std::mt19937& random, std::span<const std::string_view> pieces, std::size_t most) {
    std::string text;
    for (std::size_t left = random() % (most + 1); left > 0; --left) text += pieces[random() % pieces.size()];
    return text;
}

} // namespace

TEST_CASE("a .test file holds cases of input and expected output") {
    const auto cases =
        read_test_file("a.test", "$$ note\none\n\n[ two ]\n[]\n---\n@success\nout\n[[x]]\n===\n---\n@failure");
    REQUIRE(cases.size() == 2);
    CHECK(cases[0].first_line == 2);
    CHECK(cases[0].input == "one\n two \n\n");
    CHECK(cases[0].expected_output() == "out\n[x]");
    CHECK(cases[0].ending.kind == Ending::Kind::Success);
    CHECK(cases[1].input.empty());
    CHECK(cases[1].ending.kind == Ending::Kind::Failure);
}

TEST_CASE("marks have their meaning only where the format gives them one") {
    CHECK(only_case("---\na $$ b\n----\n ===\n[a\nb]\n \n").expected_output() == "a $$ b\n----\n ===\n[a\nb]\n ");
    CHECK(only_case("---\n[---]\n[===]\n[$$]\n[@exit 1]\n").expected_output() == "---\n===\n$$\n@exit 1");
    CHECK(only_case("#!/bin/sh\n@someone\n[@exact]\n---\n").input == "#!/bin/sh\n@someone\n@exact\n");
    CHECK(only_case("===\n$$ ---\n===\n---\nx\n===\n").expected_output() == "x");
}

TEST_CASE("one final newline is forgiven, unless the case is exact") {
    const TestCase plain = only_case("---\na\n");
    CHECK(plain.accepts_output("a"));
    CHECK(plain.accepts_output("a\n"));
    CHECK_FALSE(plain.accepts_output("a\n\n"));
    CHECK_FALSE(plain.accepts_output("a\r\n"));
    CHECK_FALSE(only_case("---\na\n[]\n").accepts_output("a"));
    CHECK(only_case("---\n@exact\na\n").accepts_output("a"));
    CHECK_FALSE(only_case("---\n@exact\na\n").accepts_output("a\n"));
    CHECK(only_case("---\n@exact\na\n[]\n").accepts_output("a\n"));
}

TEST_CASE("directives belong to their own case, on either side of its divider") {
    const auto cases = read_test_file("a.test", "@flags -I 'a b'\n---\n@flags --stdlib\n@args x \"y z\" ''\n@exit 3\n"
                                                "@failure\n@dialect original\n@stderr one two\n@stderr 3\n===\n---\n");
    CHECK(cases[0].input.empty());
    CHECK(cases[0].flags == WordList{"-I", "a b", "--stdlib"});
    CHECK(cases[0].arguments == WordList{"x", "y z", ""});
    CHECK(cases[0].ending.status == 3);
    CHECK(cases[0].dialect == "original");
    REQUIRE(cases[0].error_parts.size() == 2);
    CHECK(cases[0].error_parts[0].text == "one two");
    CHECK(cases[1].flags.empty());
    CHECK_FALSE(cases[1].dialect);
    CHECK_FALSE(cases[1].ending.is_failure());
}

TEST_CASE("a .test file reads the same however it was saved") {
    for (const std::string& bytes : WordList{"é\r\n---\r\nb\r\n", "é\r---\rb", "\xEF\xBB\xBFé\n---\nb\n",
                                             as_utf16(u"é\r\n---\r\nb"), as_utf16(u"é\n---\nb\n", true)}) {
        CHECK(only_case(bytes).input == "é\n");
        CHECK(only_case(bytes).expected_output() == "b");
    }
}

TEST_CASE("a malformed .test file is refused with the place and the cause") {
    const std::pair<std::string_view, std::string_view> faults[] = {
        {"", "holds no test case"},
        {"$$ nothing\n===\n", "holds no test case"},
        {"---\n===\n\ninput\n", "a.test:4:1: error: this case has no `---`"},
        {"in\n--- \nout\n", "a.test:2:1: error: `---` must be alone"},
        {"in\n—\nout\n", "a.test:2:1: error: this case has no `---`"},
        {"---\na\n---\n", "a.test:3:1: error: a second `---`"},
        {"---\n@sucess\n", "did you mean `@success`?"},
        {"---\n@success now\n", "takes no value"},
        {"---\n@exit\n", "needs a value"},
        {"---\n@stderr \n", "needs a value"},
        {"---\n@exit 256\n", "from 0 to 255"},
        {"---\n@exit -1\n", "from 0 to 255"},
        {"---\n@exit 1x\n", "from 0 to 255"},
        {"---\n@exit 99999999999999999999\n", "from 0 to 255"},
        {"---\n@success\n@failure\n", "contradicts line 2"},
        {"---\n@failure\n@exit 0\n", "contradicts line 2"},
        {"---\n@exit 1\n@failure\n@exit 3\n", "contradicts line"},
        {"---\n@dialect modern\n", "`spec` or `original`"},
        {"---\n@dialect spec\n@dialect original\n", "already has a dialect"},
        {"---\n@args 'open\n", "a quote is not closed"},
        {std::string_view("---\n@args a\0b", 13), "NUL"},
    };
    for (const auto& [text, cause] : faults) {
        INFO(text << " gave " << refusal_of(text));
        CHECK(contains(refusal_of(text), cause));
    }
}

TEST_CASE("words split as in a shell, with nothing expanded") {
    CHECK(split_words(R"(a\ b 'c\' "d\"\n" $HOME * e''f)") == WordList{"a b", "c\\", "d\"\\n", "$HOME", "*", "ef"});
    CHECK(split_words(" \t") == WordList{});
    CHECK_FALSE(split_words("\"a"));
    const WordList words{"plain/a.st", "", "it's", "$(x) `y`", "a\\b"};
    CHECK(split_words(join_words(words)) == words);
}

TEST_CASE("recording touches only the lines that differ") {
    CHECK(recorded("$$ a\nin\n---\n$$ b\n[one]\n\n$$ c\ntwo\n$$ d\nthree\n===\n---\nother\n",
                   trial_with("one\n2\nthree\n4\n")) ==
          "$$ a\nin\n---\n$$ b\n[one]\n\n$$ c\n2\n$$ d\nthree\n4\n===\n---\nother\n");
    CHECK(recorded("---\n@success\n\n===\n---", trial_with("a")) == "---\n@success\na\n\n===\n---");
    CHECK(recorded("---\n@exact\nx\n", trial_with("x\n")) == "---\n@exact\nx\n[]\n");
    CHECK(recorded("---\nx\n", trial_with("")) == "---\n");
}

TEST_CASE("recording brings the ending and the message up to date") {
    CHECK(recorded("---\na\n", trial_with("a", 3)) == "---\n@exit 3\na\n");
    CHECK(recorded("---\n@failure\n@exit 1\n@stderr old\n", trial_with("")) == "---\n@success\n");
    CHECK(recorded("---\n@failure\n@stderr old\n", trial_with("", 1, "/a/b.st:1:2: error: new words\n  1 | x\n")) ==
          "---\n@failure\n@stderr new words\n");
}

TEST_CASE("recording keeps the encoding and the line ends") {
    CHECK(recorded("\xEF\xBB\xBF$$ caf\xE9\r\n---\r\nx", trial_with("a\nb\n")) ==
          "\xEF\xBB\xBF$$ caf\xE9\r\n---\r\na\r\nb");
    CHECK(recorded("---\rx\r", trial_with("a\nb\n")) == "---\ra\rb\r");
    for (const bool is_big_endian : {false, true})
        CHECK(recorded(as_utf16(u"$$ \u0A0D\r\n---\r\nx\r\n", is_big_endian), trial_with("é😀\n")) ==
              as_utf16(u"$$ \u0A0D\r\n---\r\né😀\r\n", is_big_endian));
}

TEST_CASE("what the format cannot hold is not recorded") {
    CHECK(contains(recorded("---\n", trial_with("a\r\n")), "carriage return"));
    CHECK(contains(recorded(as_utf16(u"---\n"), trial_with("\xFF")), "not valid UTF-8"));
    CHECK(contains(recorded("---\n", trial_with("", 2, "esokit: error: no such flag\n")), "never ran"));
    Trial hung = trial_with("a");
    hung.end = Trial::End::TimedOut;
    CHECK(contains(recorded("---\n", hung), "ends by itself"));
}

TEST_CASE("any recorded output reads back, and leaves the rest of the file alone") {
    using namespace std::string_view_literals;
    constexpr std::string_view pieces[] = {"\n", "\n", "\n", "---", "===", "$$",   "@",    "@exit 1",      "[",   "]",
                                           " ",  "\t", "a",  "b",   "é",   "\xFF", "\0"sv, "\xEF\xBB\xBF", "#!/x"};
    constexpr std::string_view line_ends[] = {"\n", "\r\n", "\r"};
    std::mt19937 random(20240607);
    for (int round = 0; round < 300; ++round) {
        std::string text;
        for (const std::string_view line :
             {"in", "---", round % 2 == 0 ? "@exact" : "", "$$ kept", "a", "===", "---", "last"})
            text.append(line).append(line_ends[round % 3]);
        for (int generation = 0; generation < 4; ++generation) {
            const Trial trial = trial_with(random_text(random, pieces, 12), static_cast<int>(random() % 2));
            text = recorded(text, trial);
            INFO(text);
            const auto cases = read_test_file("a.test", text);
            REQUIRE(cases.size() == 2);
            REQUIRE(judge(cases[0], trial, Subject::Esokit).faults.empty());
            REQUIRE(cases[0].input == "in\n");
            REQUIRE(cases[1].expected_output() == "last");
            REQUIRE(contains(text, "$$ kept"));
            REQUIRE(recorded(text, trial) == text);
        }
    }
}

TEST_CASE("any cases that are written read back byte for byte") {
    using namespace std::string_view_literals;
    constexpr std::string_view pieces[] = {"\n", "\n",   "---",  "===",          "$$",       "@exit 1",
                                           "[",  "]",    " ",    "\t",           "a",        "'",
                                           "\\", "\0"sv, "\xFF", "\xEF\xBB\xBF", "\xFF\xFE", "#!/x"};
    const auto one_line = std::span(pieces).subspan(2);
    const auto for_words = one_line.first(11);
    std::mt19937 random(3);
    for (int round = 0; round < 500; ++round) {
        std::vector<TestCase> cases(1 + random() % 3);
        for (TestCase& test : cases) {
            if (random() % 2 == 0) test.comments = {random_text(random, one_line, 3)};
            if (random() % 4 != 0) test.input = random_text(random, pieces, 6) + '\n';
            if (random() % 4 == 0) test.arguments = {random_text(random, for_words, 3), "x"};
            if (random() % 4 == 0) test.ending = {Ending::Kind::Exit, 3};
            test.exact = random() % 2 == 0;
            const std::string output = random_text(random, pieces, 6);
            test.expect_output(output);
            REQUIRE(test.expected_output() == output);
        }
        const std::string text = write_test_file(cases);
        INFO(text);
        const std::vector<TestCase> again = read_test_file("a.test", text);
        REQUIRE(again.size() == cases.size());
        for (std::size_t index = 0; index < cases.size(); ++index) {
            REQUIRE(again[index].comments == cases[index].comments);
            REQUIRE(again[index].input == cases[index].input);
            REQUIRE(again[index].arguments == cases[index].arguments);
            REQUIRE(again[index].expected_output() == cases[index].expected_output());
        }
        REQUIRE(write_test_file(again) == text);
    }
}

TEST_CASE("every directive is written") {
    const std::string text = "$$ a name\n@dialect spec\n@flags -I 'a b'\n@args x\nin\n---\nout\n@exact\n@exit 3\n"
                             "@stderr some words\n===\n---\n@failure\n";
    CHECK(write_test_file(read_test_file("a.test", "$$ of no case\n===\n" + text)) == text);
}

TEST_CASE("a case that cannot be written is refused with the cause") {
    const auto refusal = [](auto change) {
        std::vector<TestCase> cases(2);
        change(cases.back());
        try {
            return write_test_file(cases);
        } catch (const Error& error) {
            return std::string(error.what());
        }
    };
    CHECK(contains(refusal([](TestCase& test) { test.input = "a"; }), "case 2 cannot be written: its input does not"));
    CHECK(contains(refusal([](TestCase& test) { test.input = "a\r\n"; }), "its input holds a carriage return"));
    CHECK(contains(refusal([](TestCase& test) { test.expect_output("\r"); }), "its expected output holds a carriage"));
    CHECK(contains(refusal([](TestCase& test) { test.comments = {"a\n@flags x"}; }), "several lines"));
    CHECK(contains(refusal([](TestCase& test) { test.arguments = {"a\nb"}; }), "a line end"));
    CHECK_THROWS_AS(write_test_file({}), Error);
}
