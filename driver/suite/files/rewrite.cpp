#include "driver/suite/files/rewrite.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "tools/suite/diff.hpp"
#include "tools/suite/lines.hpp"
#include "tools/words.hpp"

#include <cerrno>
#include <deque>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace esokit::suite {
namespace {

// The lines that, joined by newlines, give the output; the final newline is left to be forgiven unless `exact`.
std::vector<std::string_view> lines_to_expect(std::string_view output, bool exact) {
    std::vector<std::string_view> lines = lines_of(output);
    for (std::string_view& line : lines) line = without_newline(line);
    if (exact && output.ends_with('\n')) lines.emplace_back();
    return lines;
}

} // namespace

std::string_view first_message(std::string_view errors) {
    const std::string_view line = errors.substr(0, errors.find_first_of("\r\n"));
    for (const std::string_view label : {": error: ", ": warning: "})
        if (const std::size_t at = line.find(label); at != std::string_view::npos)
            return without_blanks(line.substr(at + label.size()));
    return without_blanks(line);
}

TestFileRewriter::TestFileRewriter(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE")) encoding_ = Encoding::Utf16Little;
    if (bytes.starts_with("\xFE\xFF")) encoding_ = Encoding::Utf16Big;
    mark_ = bytes.substr(0, encoding_ != Encoding::Utf8 ? 2 : bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    split_lines(bytes.substr(mark_.size()));
}

void TestFileRewriter::split_lines(std::string_view bytes) {
    const std::string line_ends[] = {encoded("\r\n"), encoded("\n"), encoded("\r")};
    const std::size_t unit = line_ends[1].size();
    std::size_t start = 0;
    for (std::size_t at = 0; at < bytes.size();) {
        const std::string_view rest = bytes.substr(at);
        const auto* end =
            std::ranges::find_if(line_ends, [&](const std::string& form) { return rest.starts_with(form); });
        if (end == std::end(line_ends)) {
            at += unit;
            continue;
        }
        lines_.push_back({bytes.substr(start, at - start), rest.substr(0, end->size())});
        start = at += end->size();
    }
    if (start < bytes.size()) lines_.push_back({bytes.substr(start), {}});
}

std::string TestFileRewriter::encoded(std::string_view text) const {
    if (encoding_ == Encoding::Utf8) return std::string(text);
    std::string bytes;
    const auto put = [&](char32_t unit) {
        bytes += static_cast<char>(encoding_ == Encoding::Utf16Little ? unit : unit >> 8);
        bytes += static_cast<char>(encoding_ == Encoding::Utf16Little ? unit >> 8 : unit);
    };
    while (!text.empty()) {
        const auto [code, size] = decode_utf8(text);
        if (code > 0xFFFF) put(0xD800 + ((code - 0x10000) >> 10));
        put(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
        text.remove_prefix(size);
    }
    return bytes;
}

std::optional<std::string> TestFileRewriter::obstacle_in(std::string_view text) const {
    if (text.find('\r') != std::string_view::npos)
        return "the output holds a carriage return, which a .test file would read as the end of a line";
    while (encoding_ != Encoding::Utf8 && !text.empty()) {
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
    const std::string line_end = lines_.front().end.empty() ? encoded("\n") : std::string(lines_.front().end);
    std::string bytes(mark_);
    std::string_view pending_end;
    const auto put = [&](std::string_view text, std::string_view end) {
        bytes.append(pending_end).append(text);
        pending_end = end.empty() ? line_end : end;
    };
    for (const Line& line : lines_) {
        if (!line.is_removed) put(line.text, line.end);
        for (const std::string& text : line.added_after) put(encoded(text), line.end);
    }
    if (!lines_.back().end.empty()) bytes += pending_end;
    return bytes;
}

void create_empty_file(const std::string& path) {
    if (!Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666)))
        throw runtime_error(formatted("cannot write `{}`: {}", visible(path), describe_errno(errno)));
}

void replace_file(const std::string& path, std::string_view old_bytes, std::string_view new_bytes) {
    const auto failure = [&] {
        return runtime_error(formatted("cannot write `{}`: {}", visible(path), describe_errno(errno)));
    };
    if (read_file(path) != old_bytes) throw runtime_error(formatted("`{}` changed while its cases ran", visible(path)));

    std::error_code ignored;
    const std::filesystem::path target = std::filesystem::canonical(path, ignored);
    struct stat status {};
    if (stat(target.c_str(), &status) != 0 || access(target.c_str(), W_OK) != 0) throw failure();
    std::string draft = target.parent_path() / ".esokit-update-XXXXXX";
    const Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
    if (!file) throw failure();
    try {
        DescriptorWriter(file.number(), formatted("`{}`", visible(path))).write_all(new_bytes);
        if (fchmod(file.number(), status.st_mode & 0777) != 0 || fsync(file.number()) != 0 ||
            rename(draft.c_str(), target.c_str()) != 0)
            throw failure();
    } catch (const Error&) {
        unlink(draft.c_str());
        throw;
    }
}

} // namespace esokit::suite
