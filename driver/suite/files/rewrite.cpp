#include "driver/suite/files/rewrite.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "platform/files.hpp"
#include "tools/suite/diff.hpp"
#include "tools/suite/lines.hpp"
#include "tools/words.hpp"

#include <cerrno>
#include <deque>

namespace esokit::suite {
namespace {

// The lines that, joined by newlines, give the output; the final newline is left to be forgiven unless `exact`.
std::vector<std::string_view> lines_to_expect(std::string_view output, bool exact) {
    std::vector<std::string_view> lines = lines_of(output);
    for (std::string_view& line : lines) line = without_newline(line);
    if (exact && output.ends_with('\n')) lines.emplace_back();
    return lines;
}

Error failure_to_write(const std::string& path) {
    const std::string cause = describe_errno(errno);
    return runtime_error(formatted("cannot write `{}`: {}", visible(path), cause));
}

} // namespace

std::string_view first_message(std::string_view errors) {
    const std::string_view line = errors.substr(0, errors.find_first_of("\r\n"));
    for (const std::string_view label : {": error: ", ": warning: "})
        if (const std::size_t at = line.find(label); at != std::string_view::npos)
            return without_blanks(line.substr(at + label.size()));
    return without_blanks(line);
}

TestFileRewriter::TestFileRewriter(std::string_view bytes) : saved_(bytes) {
    for (const SavedText::Line& saved : saved_.lines())
        if (!saved.bytes.empty() || !saved.end.empty()) lines_.push_back({saved.bytes, saved.end});
}

std::optional<std::string> TestFileRewriter::obstacle_in(std::string_view text) const {
    if (text.find('\r') != std::string_view::npos)
        return "the output holds a carriage return, which a .test file would read as the end of a line";
    const bool is_utf16 = saved_.encoded("a").size() > 1;
    while (is_utf16 && !text.empty()) {
        const auto [code, size] = decode_utf8(text);
        if (is_surrogate(code)) return "the output is not valid UTF-8; save the .test file as UTF-8 to hold its bytes";
        text.remove_prefix(size);
    }
    return {};
}

std::optional<std::string> TestFileRewriter::record(const TestCase& test, const Trial& trial, Subject subject) {
    if (trial.end != Trial::End::Exited) return "only a run that ends by itself can be recorded";
    if (is_usage_error(trial, subject) && test.ending.status != trial.status) return "the program never ran";
    if (auto obstacle = obstacle_in(trial.output)) return obstacle;
    if (!test.error_parts.empty())
        if (auto obstacle = obstacle_in(first_message(trial.errors))) return obstacle;

    record_ending(test, trial.status, subject);
    record_errors(test, trial.errors, subject);
    if (!test.accepts_output(trial.output)) record_output(test, trial.output);
    return {};
}

void TestFileRewriter::record_ending(const TestCase& test, int status, Subject subject) {
    if (accepts_status(test.ending, status, subject)) return;
    for (const std::size_t number : test.ending_lines) line(number).is_removed = true;
    const std::string failure = subject == Subject::Foreign ? "@failure" : formatted("@exit {}", status);
    line(test.ending_lines.empty() ? test.divider_line : test.ending_lines.front())
        .added_after.push_back(status == 0 ? "@success" : failure);
}

void TestFileRewriter::record_errors(const TestCase& test, std::string_view errors, Subject subject) {
    std::string_view message = first_message(errors);
    for (const Stated& part : test.error_parts) {
        if (accepts_errors(part, errors, subject)) continue;
        line(part.line).is_removed = true;
        if (!message.empty()) line(part.line).added_after.push_back(formatted("@stderr {}", message));
        message = {};
    }
}

// Only the lines that differ are touched, so comments stay beside what they speak of.
void TestFileRewriter::record_output(const TestCase& test, std::string_view output) {
    std::vector<std::string_view> old_lines;
    old_lines.reserve(test.output_lines.size());
    for (const Stated& stated : test.output_lines) old_lines.emplace_back(stated.text);
    const std::vector<std::string_view> new_lines = lines_to_expect(output, test.exact);

    auto old_line = test.output_lines.begin();
    auto new_line = new_lines.begin();
    std::size_t anchor = old_lines.empty() ? test.last_line : old_line->line - 1;
    std::deque<std::size_t> vacated; // The lines just removed, whose places the additions take in turn.
    for (const Edit edit : edits_between(old_lines, new_lines)) {
        if (edit == Edit::Keep) {
            anchor = (old_line++)->line;
            ++new_line;
            vacated.clear();
        } else if (edit == Edit::Remove) {
            line(old_line->line).is_removed = true;
            vacated.push_back((old_line++)->line);
        } else {
            if (!vacated.empty()) {
                anchor = vacated.front();
                vacated.pop_front();
            }
            line(anchor).added_after.push_back(spell_line(*new_line++));
        }
    }
}

std::string TestFileRewriter::bytes() const {
    const std::string line_end = lines_.front().end.empty() ? saved_.encoded("\n") : std::string(lines_.front().end);
    std::string bytes(saved_.byte_order_mark());
    std::string_view pending_end;
    const auto put = [&](std::string_view text, std::string_view end) {
        bytes.append(pending_end).append(text);
        pending_end = end.empty() ? line_end : end;
    };
    for (const Line& line : lines_) {
        if (!line.is_removed) put(line.text, line.end);
        for (const std::string& text : line.added_after) put(saved_.encoded(text), line.end);
    }
    if (!lines_.back().end.empty()) bytes += pending_end;
    return bytes;
}

void create_empty_file(const std::string& path) {
    if (!platform::open_file(path, platform::OpenMode::Append)) throw failure_to_write(path);
}

void replace_file(const std::string& path, std::string_view old_bytes, std::string_view new_bytes) {
    if (read_file(path) != old_bytes)
        throw runtime_error(formatted("`{}` has changed while esokit worked on it", visible(path)));
    if (!platform::replace_file(path, new_bytes)) throw failure_to_write(path);
}

} // namespace esokit::suite
