#include "tools/suite/test_file.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "tools/suite/lines.hpp"
#include "tools/suite/shell_words.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace esokit::suite {
namespace {

constexpr std::string_view case_separator = "===";
constexpr std::string_view divider = "---";
constexpr std::string_view comment_mark = "$$";
constexpr std::string_view directives[] = {"@success", "@failure", "@exit", "@stderr",
                                           "@exact",   "@flags",   "@args", "@dialect"};

bool is_bracketed(std::string_view line) {
    return line.starts_with('[') && line.ends_with(']');
}

// Whether the text is one list, such as `[[1],[2]]`, and not several, such as `[1],[2]`.
bool is_one_list(std::string_view text) {
    std::size_t end = 0;
    for (int depth = 0; end < text.size() && (end == 0 || depth > 0); ++end)
        depth += static_cast<int>(text[end] == '[') - static_cast<int>(text[end] == ']');
    return is_bracketed(text) && end == text.size();
}

bool looks_like_mark(std::string_view text) {
    return text == case_separator || text == divider || text.starts_with(comment_mark) || text.starts_with('@');
}

bool starts_with_byte_order_mark(std::string_view text) {
    return text.starts_with("\xEF\xBB\xBF") || text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF");
}

std::string_view first_word(std::string_view line) {
    return line.substr(0, line.find_first_of(" \t"));
}

bool is_directive(std::string_view line) {
    return std::ranges::find(directives, first_word(line)) != std::end(directives);
}

class TestFileReader {
public:
    explicit TestFileReader(const Source& source) : source_(source) {}

    std::vector<TestCase> read() {
        for (const std::string_view line : lines_of(source_.text())) {
            ++number_;
            line_ = without_newline(line);
            read_line();
        }
        finish_case();
        if (cases_.empty()) throw usage_error(formatted("`{}` holds no test case", visible(source_.name())));
        return std::move(cases_);
    }

private:
    void read_line() {
        if (line_.empty()) return;
        if (line_.starts_with(comment_mark)) return read_comment(line_.substr(comment_mark.size()));
        if (line_ == case_separator) return finish_case();

        if (case_.first_line == 0) case_.first_line = number_;
        case_.last_line = number_;
        if (line_ == divider)
            read_divider();
        else if (is_directive(line_))
            read_directive(first_word(line_), without_blanks(line_.substr(first_word(line_).size())));
        else if (case_.divider_line != 0 && line_.starts_with('@'))
            refuse_directive();
        else if (is_bracketed(line_))
            read_bracketed(line_.substr(1, line_.size() - 2));
        else
            read_text(line_);
    }

    void read_bracketed(std::string_view text) {
        if (!looks_like_mark(text) && !is_one_list(text))
            case_.doubtful_brackets.push_back({std::string(text), number_});
        read_text(text);
    }

    void read_comment(std::string_view text) {
        case_.comments.emplace_back(text.substr(text.starts_with(' ') ? 1 : 0));
    }

    void read_divider() {
        if (case_.divider_line != 0)
            fail("a second `---` in one case: `===` starts the next case, and `[---]` is a line of output");
        case_.divider_line = number_;
    }

    void read_text(std::string_view text) {
        if (case_.divider_line == 0)
            case_.input.append(text) += '\n';
        else
            case_.output_lines.push_back({std::string(text), number_});
    }

    void read_directive(std::string_view name, std::string_view value) {
        const bool takes_value = name != "@success" && name != "@failure" && name != "@exact";
        if (takes_value == value.empty())
            fail(formatted("`{}` {}", name, takes_value ? "needs a value after it" : "takes no value"));

        if (name == "@success") set_ending({Ending::Kind::Success});
        if (name == "@failure") set_ending({Ending::Kind::Failure});
        if (name == "@exit") set_ending({Ending::Kind::Exit, read_status(value)});
        if (name == "@stderr") case_.error_parts.push_back({std::string(value), number_});
        if (name == "@exact") case_.exact = true;
        if (name == "@flags") add_words(case_.flags, value);
        if (name == "@args") add_words(case_.arguments, value);
        if (name == "@dialect") set_dialect(value);
    }

    // `@failure` and `@exit 3` may stand together, since one only narrows the other.
    void set_ending(Ending ending) {
        const Ending earlier = case_.ending;
        const bool differs = earlier.is_failure() != ending.is_failure() ||
                             (earlier.kind == ending.kind && earlier.status != ending.status);
        if (!case_.ending_lines.empty() && differs)
            fail(formatted("this contradicts line {}, which says how the case ends", case_.ending_lines.back()));
        if (earlier.kind != Ending::Kind::Exit) case_.ending = ending;
        case_.ending_lines.push_back(number_);
    }

    int read_status(std::string_view value) const {
        int status = -1;
        const char* end = value.data() + value.size();
        if (std::from_chars(value.data(), end, status).ptr != end || status < 0 || status > 255)
            fail(formatted("`@exit` takes a status from 0 to 255, but got `{}`", abbreviated(value)));
        return status;
    }

    void add_words(std::vector<std::string>& target, std::string_view value) const {
        if (value.find('\0') != std::string_view::npos) fail("a command line cannot hold a NUL byte");
        const auto words = split_words(value);
        if (!words) fail("a quote is not closed");
        target.insert(target.end(), words->begin(), words->end());
    }

    void set_dialect(std::string_view value) {
        if (value != "spec" && value != "original")
            fail(formatted("`@dialect` takes `spec` or `original`, but got `{}`", abbreviated(value)));
        if (case_.dialect) fail("this case already has a dialect");
        case_.dialect = value;
    }

    [[noreturn]] void refuse_directive() const {
        const std::vector<std::string> names(std::begin(directives), std::end(directives));
        std::string message = formatted("unknown directive `{}`", abbreviated(first_word(line_)));
        if (const auto nearest = nearest_name(first_word(line_), names))
            message += formatted("; did you mean `{}`?", *nearest);
        throw with_note(error_at(line_, message), "a line of output that starts with `@` goes in square brackets");
    }

    // Nothing but comments between two `===` is no case: it is how one is commented out.
    void finish_case() {
        if (case_.first_line == 0) return case_.comments.clear();
        if (case_.divider_line == 0) refuse_undivided_case();
        cases_.push_back(std::exchange(case_, {}));
    }

    [[noreturn]] void refuse_undivided_case() const {
        for (std::size_t number = case_.first_line; number <= case_.last_line; ++number) {
            const std::string_view line = source_.line(number);
            if (without_blanks(line) == divider)
                throw error_at(line, "`---` must be alone on its line, without spaces");
            if (line.size() <= 2 * divider.size() && explain_lookalike(line))
                throw error_at(line, "this case has no `---`");
        }
        throw error_at(source_.line(case_.first_line), "this case has no `---` between its input and its output");
    }

    [[noreturn]] void fail(const std::string& message) const { throw error_at(line_, message); }

    Error error_at(std::string_view line, const std::string& message) const {
        const std::size_t begin = line.data() - source_.text().data();
        Diagnostic diagnostic{Severity::Error, message, locate(Span::between(source_, begin, begin + line.size()))};
        if (auto cause = explain_lookalike(line)) diagnostic.notes.push_back({std::move(*cause)});
        return {ErrorKind::Usage, std::move(diagnostic)};
    }

    const Source& source_;
    std::string_view line_;
    std::size_t number_ = 0;
    TestCase case_;
    std::vector<TestCase> cases_;
};

std::string text_of(const TestCase& test) {
    std::string text;
    for (const std::string& comment : test.comments) text += formatted("{} {}\n", comment_mark, comment);
    if (test.dialect) text += formatted("@dialect {}\n", *test.dialect);
    if (!test.flags.empty()) text += formatted("@flags {}\n", join_words(test.flags));
    if (!test.arguments.empty()) text += formatted("@args {}\n", join_words(test.arguments));
    for (const std::string_view line : lines_of(test.input)) text += spell_line(without_newline(line)) + '\n';
    text.append(divider) += '\n';
    for (const Stated& line : test.output_lines) text += spell_line(line.text) + '\n';
    if (test.exact) text += "@exact\n";
    if (test.ending.kind == Ending::Kind::Failure) text += "@failure\n";
    if (test.ending.kind == Ending::Kind::Exit) text += formatted("@exit {}\n", test.ending.status);
    for (const Stated& part : test.error_parts) text += formatted("@stderr {}\n", part.text);
    return text;
}

} // namespace

std::string TestCase::expected_output() const {
    std::string text;
    for (const Stated& line : output_lines) text.append(line.text) += '\n';
    if (!text.empty()) text.pop_back();
    return text;
}

void TestCase::expect_output(std::string_view text) {
    output_lines.clear();
    for (const std::string_view line : lines_of(text)) output_lines.push_back({std::string(without_newline(line)), 0});
    if (text.ends_with('\n')) output_lines.push_back({"", 0});
}

bool TestCase::accepts_output(std::string_view output) const {
    const std::string expected = expected_output();
    return output == expected || (!exact && without_newline(output) == expected);
}

std::vector<TestCase> read_test_file(const std::string& name, std::string_view bytes) {
    // Verbatim, because a first line that starts with `#!` is input like any other.
    return TestFileReader(*Source::verbatim(name, normalise_text(bytes))).read();
}

std::optional<std::string> obstacle_to_writing(const TestCase& test) {
    using namespace std::string_view_literals;
    const auto holds = [](std::string_view text, std::string_view bytes) {
        return text.find_first_of(bytes) != std::string_view::npos;
    };
    if (holds(test.input, "\r") || holds(test.expected_output(), "\r"))
        return formatted("its {} holds a carriage return, which a .test file would read as the end of a line",
                         holds(test.input, "\r") ? "input" : "expected output");
    if (!test.input.empty() && !test.input.ends_with('\n'))
        return "its input does not end with a newline, and in a .test file every line of input does";
    for (const std::string& comment : test.comments)
        if (holds(comment, "\r\n")) return "a comment of it has several lines";
    for (const auto* words : {&test.flags, &test.arguments})
        if (holds(join_words(*words), "\r\n\0"sv)) return "a flag or an argument of it holds a line end or a NUL byte";
    for (const Stated& part : test.error_parts)
        if (part.text.empty() || without_blanks(part.text) != part.text || holds(part.text, "\r\n"))
            return "what it expects on standard error is not one line without spaces at its ends";
    if (test.dialect && test.dialect != "spec" && test.dialect != "original")
        return "its dialect is neither `spec` nor `original`";
    if (test.ending.status < 0 || test.ending.status > 255) return "its status is not from 0 to 255";
    return {};
}

std::string write_test_file(std::span<const TestCase> cases) {
    if (cases.empty()) throw usage_error("a .test file needs at least one case");
    std::string text;
    for (std::size_t index = 0; index < cases.size(); ++index) {
        if (const auto obstacle = obstacle_to_writing(cases[index]))
            throw usage_error(formatted("case {} cannot be written: {}", index + 1, *obstacle));
        if (index > 0) text.append(case_separator) += '\n';
        text += text_of(cases[index]);
    }
    check_source_size("the .test file", text.size());
    return text;
}

std::string spell_line(std::string_view text) {
    const bool has_meaning = looks_like_mark(text) || is_bracketed(text) || starts_with_byte_order_mark(text);
    const bool editors_strip_it = text.empty() || without_blanks(text) != text;
    return has_meaning || editors_strip_it ? formatted("[{}]", text) : std::string(text);
}

} // namespace esokit::suite
