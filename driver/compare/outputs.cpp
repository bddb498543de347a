#include "driver/compare/outputs.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "platform/paths.hpp"
#include "tools/suite/lines.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace esokit::compare {
namespace {

constexpr std::size_t most_lines_side_by_side = 20;

std::vector<std::size_t> column_widths(const Table& table) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : table.rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], count_characters(row[column]));
    }
    return widths;
}

// Of quirks, the first run and one for each other output. Otherwise all.
std::vector<const Run*> runs_to_show(const Study& study) {
    std::vector<const Run*> runs;
    std::set<std::string_view> outputs;
    for (const Row& row : study.rows)
        if (outputs.insert(row.run.trial.output).second || study.kind != Study::Kind::Quirks) runs.push_back(&row.run);
    return runs;
}

Table outputs_in_columns(const Study& study, std::span<const Run* const> runs) {
    Table table;
    table.rows.emplace_back();
    for (const Run* run : runs) {
        const std::size_t column = table.rows.front().size();
        table.rows.front().push_back(heading_of(study, *run));
        std::vector<std::string_view> lines = suite::lines_of(run->trial.output);
        if (lines.empty()) lines.emplace_back();
        table.rows.resize(std::max(table.rows.size(), lines.size() + 1), std::vector<std::string>(runs.size()));
        for (std::size_t index = 0; index < lines.size(); ++index)
            if (lines[index] != "\n" || index + 1 == lines.size())
                table.rows[index + 1][column] =
                    on_one_line(lines[index], index + 1 == lines.size() && ends_unevenly(study));
    }
    return table;
}

} // namespace

std::size_t Table::width() const {
    std::size_t total = 0;
    for (const std::size_t column : column_widths(*this)) total += column + 2;
    return total;
}

std::string Table::text(std::string_view margin, std::string_view gap) const {
    const std::vector<std::size_t> widths = column_widths(*this);
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        std::string line(margin);
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string spaces(widths[column] - count_characters(row[column]), ' ');
            if (column > 0) line += gap;
            line += column < is_number.size() && is_number[column] ? spaces + row[column] : row[column] + spaces;
        }
        text.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::string label_of(const Run& run) {
    return run.is_foreign() ? abbreviated(run.label, 40) : visible(run.label);
}

std::string heading_of(const Study& study, const Run& run) {
    const std::string_view folder = platform::folder_of(run.label);
    const auto is_in_folder = [&](const Row& row) { return platform::folder_of(row.run.label) == folder; };
    if (study.kind != Study::Kind::Programs || !std::ranges::all_of(study.rows, is_in_folder)) return label_of(run);
    return visible(run.label.substr(folder.size()));
}

std::string on_one_line(std::string_view text, bool shows_end) {
    if (text.empty()) return "(nothing)";
    if (!shows_end && text != "\n") text = suite::without_newline(text);
    const std::size_t end = text.find_last_not_of(' ') + 1;
    std::string shown = spelled_out(text.substr(0, end));
    for (std::size_t space = end; space < text.size(); ++space) shown += "·";
    return shown;
}

bool ends_unevenly(const Study& study) {
    std::set<bool> ends;
    for (const Row& row : study.rows)
        if (!row.run.trial.output.empty()) ends.insert(row.run.trial.output.ends_with('\n'));
    return ends.size() > 1;
}

std::string outputs_side_by_side(const Study& study) {
    const auto is_cut = [](const Row& row) { return row.run.output_bytes > kept_bytes; };
    const auto is_silent = [](const Row& row) { return row.run.output_bytes == 0; };
    const std::vector<const Run*> runs = runs_to_show(study);
    if (runs.size() < 2 || std::ranges::any_of(study.rows, is_cut) || std::ranges::all_of(study.rows, is_silent))
        return {};

    const Table columns = outputs_in_columns(study, runs);
    if (columns.rows.size() - 1 <= most_lines_side_by_side && columns.width() + runs.size() <= widest_table)
        return "\nThe outputs:\n" + columns.text("  ", " | ");
    Table rows;
    for (const Run* run : runs)
        rows.rows.push_back({heading_of(study, *run), on_one_line(run->trial.output, ends_unevenly(study))});
    return rows.width() <= widest_table ? "\nThe outputs:\n" + rows.text("  ", " | ") : "";
}

std::string first_differences(const Study& study) {
    std::string text;
    std::set<std::pair<std::size_t, std::string>> shown; // The table tells which other rows differ in the same way.
    for (const Row& row : study.rows) {
        const auto& place = row.comparison.difference;
        if (!place || !shown.emplace(place->offset, place->right).second) continue;
        text += formatted("\nThe outputs first differ at line {}, column {} (byte {}):\n", place->line, place->column,
                          place->offset + 1);
        const Table lines{{{label_of(study.rows.front().run), place->left},
                           {label_of(row.run), place->right},
                           {std::string(), std::string(place->mark, ' ') + '^'}}};
        text += lines.text("  ", " | ");
    }
    return text;
}

} // namespace esokit::compare
