#include "tools/suite/diff.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "tools/compare/difference.hpp"
#include "tools/suite/lines.hpp"

#include <algorithm>
#include <cstdint>

namespace esokit::suite {
namespace {

using compare::character_start;
using compare::common_prefix_size;
using compare::spelled_out;

using Lines = std::span<const std::string_view>;

constexpr std::size_t most_table_cells = 4'000'000;
constexpr std::size_t context_lines = 2;
constexpr std::size_t most_lines_in_a_run = 12;
constexpr std::size_t most_diff_rows = 50;
constexpr std::size_t excerpt_bytes = 100;
constexpr std::size_t bytes_before_focus = 40;

// By the longest common subsequence.
void append_fewest_edits(Lines before, Lines after, std::vector<Edit>& edits) {
    const std::size_t width = after.size() + 1;
    std::vector<std::uint16_t> table((before.size() + 1) * width);
    const auto common = [&](std::size_t row, std::size_t column) -> auto& {
        return table[row * width + column];
    };
    for (std::size_t row = before.size(); row-- > 0;)
        for (std::size_t column = after.size(); column-- > 0;)
            common(row, column) = before[row] == after[column]
                                      ? static_cast<std::uint16_t>(common(row + 1, column + 1) + 1)
                                      : std::max(common(row + 1, column), common(row, column + 1));

    std::size_t row = 0;
    std::size_t column = 0;
    while (row < before.size() && column < after.size()) {
        const Edit edit = before[row] == after[column]                         ? Edit::Keep
                          : common(row + 1, column) >= common(row, column + 1) ? Edit::Remove
                                                                               : Edit::Add;
        edits.push_back(edit);
        row += edit != Edit::Add;
        column += edit != Edit::Remove;
    }
    edits.insert(edits.end(), before.size() - row, Edit::Remove);
    edits.insert(edits.end(), after.size() - column, Edit::Add);
}

class DiffWriter {
public:
    DiffWriter(std::string_view expected, std::string_view actual)
        : expected_(lines_of(expected)), actual_(lines_of(actual)), edits_(edits_between(expected_, actual_)),
          endings_differ_(!expected.empty() && !actual.empty() && expected.ends_with('\n') != actual.ends_with('\n')) {}

    std::string write() {
        while (next_ < edits_.size() && rows_ < most_diff_rows) {
            write_kept();
            write_change();
        }
        if (next_ < edits_.size()) text_ += "        ... and more\n";
        return std::move(text_);
    }

private:
    std::size_t take_run(Edit edit) {
        const std::size_t first = next_;
        while (next_ < edits_.size() && edits_[next_] == edit) ++next_;
        return next_ - first;
    }

    void write_kept() {
        const std::size_t leading = next_ == 0 ? 0 : context_lines;
        const std::size_t count = take_run(Edit::Keep);
        const std::size_t trailing = next_ == edits_.size() ? 0 : context_lines;
        for (std::size_t index = 0; index < count; ++index) {
            if (index < leading || count - index <= trailing)
                write_row(Edit::Keep, actual_, actual_done_ + index, 0);
            else if (index == leading)
                text_ += "        ...\n";
        }
        expected_done_ += count;
        actual_done_ += count;
    }

    void write_change() {
        const std::size_t removed = take_run(Edit::Remove);
        const std::size_t added = take_run(Edit::Add);
        // Each changed line is cut around the place where it departs from its counterpart.
        std::vector<std::size_t> foci(most_lines_in_a_run);
        for (std::size_t index = 0; index < std::min({removed, added, foci.size()}); ++index)
            foci[index] = common_prefix_size(expected_[expected_done_ + index], actual_[actual_done_ + index]);
        write_run(Edit::Remove, expected_, expected_done_, removed, foci);
        write_run(Edit::Add, actual_, actual_done_, added, foci);
        expected_done_ += removed;
        actual_done_ += added;
    }

    void write_run(Edit edit, Lines lines, std::size_t first, std::size_t count, std::span<const std::size_t> foci) {
        const std::size_t shown = std::min(count, foci.size());
        for (std::size_t index = 0; index < shown; ++index) write_row(edit, lines, first + index, foci[index]);
        if (count > shown)
            text_ += formatted("{}       ... and {}\n", static_cast<char>(edit), counted(count - shown, "more line"));
    }

    void write_row(Edit edit, Lines lines, std::size_t index, std::size_t focus) {
        const std::string_view line = lines[index];
        const char* remark = endings_differ_ && !line.ends_with('\n') ? "  (no newline at the end)" : "";
        text_ += formatted("{}{:4} | {}{}\n", static_cast<char>(edit), index + 1,
                           excerpt_around(without_newline(line), focus), remark);
        ++rows_;
    }

    std::vector<std::string_view> expected_;
    std::vector<std::string_view> actual_;
    std::vector<Edit> edits_;
    bool endings_differ_;
    std::size_t next_ = 0;
    std::size_t expected_done_ = 0;
    std::size_t actual_done_ = 0;
    std::size_t rows_ = 0;
    std::string text_;
};

} // namespace

std::vector<Edit> edits_between(Lines before, Lines after) {
    const std::size_t head = std::ranges::mismatch(before, after).in1 - before.begin();
    before = before.subspan(head);
    after = after.subspan(head);
    const std::size_t tail =
        std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first - before.rbegin();
    before = before.first(before.size() - tail);
    after = after.first(after.size() - tail);

    std::vector<Edit> edits(head, Edit::Keep);
    if (before.size() * after.size() <= most_table_cells) {
        append_fewest_edits(before, after, edits);
    } else {
        edits.insert(edits.end(), before.size(), Edit::Remove);
        edits.insert(edits.end(), after.size(), Edit::Add);
    }
    edits.insert(edits.end(), tail, Edit::Keep);
    return edits;
}

std::string render_diff(std::string_view expected, std::string_view actual) {
    return expected == actual ? "" : DiffWriter(expected, actual).write();
}

std::string excerpt_around(std::string_view line, std::size_t focus) {
    const bool cut_front = line.size() > excerpt_bytes && focus > bytes_before_focus;
    if (cut_front) line.remove_prefix(character_start(line, std::min(focus, line.size()) - bytes_before_focus));
    std::string text = cut_front ? "..." : "";
    if (line.size() > excerpt_bytes)
        return text + spelled_out(line.substr(0, character_start(line, excerpt_bytes))) + "...";

    const std::size_t solid = line.find_last_not_of(' ') + 1;
    text += spelled_out(line.substr(0, solid));
    for (std::size_t space = solid; space < line.size(); ++space) text += "·";
    return text;
}

} // namespace esokit::suite
