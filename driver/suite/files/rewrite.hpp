#pragma once

#include "tools/printing/saved_text.hpp"
#include "tools/suite/judge.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::suite {

// Changes the expectations in a .test file's bytes. Every other line stays byte for byte, and new lines take the
// file's encoding and line ends.
class TestFileRewriter {
public:
    explicit TestFileRewriter(std::string_view bytes);

    // Makes a case of the file expect this run, or leaves it and gives the reason why it cannot.
    std::optional<std::string> record(const TestCase& test, const Trial& trial, Subject subject);
    std::string bytes() const;

private:
    struct Line {
        std::string_view text;
        std::string_view end; // Empty only for the last.
        bool is_removed = false;
        std::vector<std::string> added_after = {};
    };

    std::optional<std::string> obstacle_in(std::string_view text) const;
    void record_ending(const TestCase& test, int status, Subject subject);
    void record_errors(const TestCase& test, std::string_view errors, Subject subject);
    void record_output(const TestCase& test, std::string_view output);
    Line& line(std::size_t number) { return lines_[number - 1]; }

    SavedText saved_;
    std::vector<Line> lines_;
};

// The first line of standard error, without the place, which holds an absolute path.
std::string_view first_message(std::string_view errors);

// Leaves a file that exists as it is.
void create_empty_file(const std::string& path);
// Replaces a file that still holds `old_bytes`, in one step, keeping its permissions and any symbolic link to it.
void replace_file(const std::string& path, std::string_view old_bytes, std::string_view new_bytes);

} // namespace esokit::suite
