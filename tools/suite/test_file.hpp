#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The .test format, which docs/conformance.md describes. Files that read today must read the same in every release.
namespace esokit::suite {

// A piece of a case, and the line that holds it. Lines are numbered from 1.
struct Stated {
    std::string text;
    std::size_t line;
};

struct Ending {
    enum class Kind { Success, Failure, Exit };

    Kind kind = Kind::Success;
    int status = 0; // Of `@exit`.

    bool is_failure() const { return kind == Kind::Failure || status != 0; }
};

struct TestCase {
    std::size_t first_line = 0;   // The first that is neither empty nor a comment.
    std::size_t divider_line = 0; // The `---`.
    std::size_t last_line = 0;    // The last that is neither empty nor a comment.

    std::vector<std::string> comments; // Those between its separators, without `$$` and one space.
    std::string input;
    std::vector<std::string> flags;
    std::vector<std::string> arguments;
    std::optional<std::string> dialect;

    std::vector<Stated> output_lines;
    bool exact = false;
    Ending ending;
    std::vector<std::size_t> ending_lines; // Of the directives that say it.
    std::vector<Stated> error_parts;
    // The lines in square brackets, without them, where the writer may have meant them as part of the text.
    std::vector<Stated> doubtful_brackets;

    // The output lines, joined by newlines.
    std::string expected_output() const;
    // Sets the output lines so that `expected_output` gives this text.
    void expect_output(std::string_view text);
    bool accepts_output(std::string_view output) const;
};

// The cases in a file's bytes: at least one. A malformed file is a usage error that points into `name`.
std::vector<TestCase> read_test_file(const std::string& name, std::string_view bytes);

// Why a .test file cannot hold this case, if it cannot: "its input holds a carriage return, which ...".
std::optional<std::string> obstacle_to_writing(const TestCase& test);
// A file from which `read_test_file` gives these cases back byte for byte, but for the numbers of their lines.
// A case with an obstacle is a usage error that names it by its number, and so is an empty list.
std::string write_test_file(std::span<const TestCase> cases);

// The line that stands for this text, which holds no line end.
std::string spell_line(std::string_view text);

} // namespace esokit::suite
