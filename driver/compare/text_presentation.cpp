#include "driver/compare/presentation.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/compare/outputs.hpp"
#include "tools/suite/lines.hpp"

#include <algorithm>
#include <functional>

namespace esokit::compare {
namespace {

// A longer output is shown at its first difference, and not in a table of cases.
constexpr std::size_t most_cell_characters = 40;

std::string show_bytes(std::uint64_t bytes) {
    if (bytes < 10'000) return formatted("{} B", bytes);
    const double kibibytes = static_cast<double>(bytes) / 1024;
    return kibibytes < 1024 ? formatted("{:.1f} KiB", kibibytes) : formatted("{:.1f} MiB", kibibytes / 1024);
}

std::string show_seconds(double seconds) {
    return seconds < 1 ? formatted("{:.1f} ms", seconds * 1000) : formatted("{:.2f} s", seconds);
}

std::string status_cell(const Run& run) {
    return run.has_finished() ? std::to_string(run.trial.status) : run.trial.end_name();
}

std::string result_cell(const Row& row) {
    if (const auto& place = row.comparison.difference) return formatted("differs at {}:{}", place->line, place->column);
    if (row.comparison.endings_differ) return "ends differently";
    if (row.comparison.agreement == Agreement::Failed) return "fails too";
    return row.comparison.agreement == Agreement::Same ? "same" : "same so far";
}

std::string show_steps(const std::optional<StepCount>& count) {
    return count ? formatted("{}{}", count->is_complete ? "" : "> ", count->steps) : "-";
}

// The columns that say what each row is. Further ones are added with `add_column`.
Table table_of_rows(const Study& study) {
    const bool has_programs = study.kind == Study::Kind::Programs;
    Table table{{}, {false}};
    table.rows.emplace_back(1, study.kind == Study::Kind::Quirks ? "run with" : "run by");
    if (has_programs) table = {{std::vector<std::string>{"program", "language", "size"}}, {false, false, true}};
    for (const Row& row : study.rows) {
        const ProgramFile& program = *row.run.program;
        std::vector<std::string>& cells = table.rows.emplace_back(1, label_of(row.run));
        if (has_programs)
            cells.insert(cells.end(), {std::string(program.language->info().title), show_bytes(program.bytes)});
    }
    return table;
}

void add_column(Table& table, std::string title, bool is_number, const std::function<std::string(std::size_t)>& cell) {
    table.is_number.push_back(is_number);
    table.rows.front().push_back(std::move(title));
    for (std::size_t index = 1; index < table.rows.size(); ++index) table.rows[index].push_back(cell(index - 1));
}

std::string table_of(const Study& study) {
    Table table = table_of_rows(study);
    const auto add = [&](const char* title, std::string (*cell)(const Run&)) {
        add_column(table, title, true, [&](std::size_t index) { return cell(study.rows[index].run); });
    };
    add("status", status_cell);
    add("output", [](const Run& run) { return show_bytes(run.output_bytes); });
    add("time", [](const Run& run) { return show_seconds(run.trial.seconds); });
    add("peak memory", [](const Run& run) { return run.has_usage ? show_bytes(run.trial.peak_memory_bytes) : "-"; });
    if (study.rows.front().run.steps) add("steps", [](const Run& run) { return show_steps(run.steps); });
    add_column(table, "result", false,
               [&](std::size_t index) { return index == 0 ? "(reference)" : result_cell(study.rows[index]); });
    return table.text();
}

// Of quirks, a run that only repeats the first says nothing new.
bool has_ending_to_tell(const Study& study, std::size_t index) {
    const Row& row = study.rows[index];
    const bool repeats_first =
        study.kind == Study::Kind::Quirks && index > 0 && row.comparison.agreement != Agreement::Different;
    return !repeats_first && !row.run.has_succeeded();
}

std::string ending_of(const Run& run, std::string_view where = {}) {
    const std::string text = formatted("{}: {}{}\n", label_of(run), run.trial.describe_end(), where);
    return run.trial.errors.empty() ? text : formatted("{}  {}\n", text, abbreviated(run.trial.main_message(), 300));
}

std::string as_paragraph(const std::string& text) {
    return text.empty() ? text : "\n" + text;
}

std::string endings_of(const Study& study) {
    std::string text;
    for (std::size_t index = 0; index < study.rows.size(); ++index)
        if (has_ending_to_tell(study, index)) text += ending_of(study.rows[index].run);
    return as_paragraph(text);
}

std::string quirk_conclusion(const Study& study) {
    const LanguageInfo& language = study.rows.front().run.program->language->info();
    if (language.quirks.empty()) return formatted("{} has no quirks, so the result depends on none.\n", language.title);
    if (study.agreement() == Agreement::Same) return "The result depends on no quirk.\n";
    if (study.quirks.empty()) return "The result changes with all the quirks together, but hangs on no single one.\n";
    std::string text = formatted("The result depends on {}:\n", counted(study.quirks.size(), "quirk"));
    for (const Quirk* quirk : study.quirks) text += formatted("  {}: {}\n", quirk->name, quirk->summary);
    return text;
}

std::string conclusion_of(const Study& study) {
    if (study.agreement() == Agreement::Failed)
        return formatted("{} failed, after the same output.\n", study.rows.size() == 2 ? "Both runs" : "Every run");
    if (study.agreement() == Agreement::Unknown && study.accepts_all())
        return "The outputs are the same up to --max-output. What would follow is unknown.\n";
    if (study.agreement() == Agreement::Unknown) return "No difference showed, but the runs did not finish.\n";
    if (study.kind == Study::Kind::Quirks) return quirk_conclusion(study);
    std::string text = formatted("The {} {}.\n", study.kind == Study::Kind::Programs ? "programs" : "implementations",
                                 study.agreement() == Agreement::Same ? "agree" : "differ");
    for (const Quirk* quirk : study.quirks)
        text += formatted("esokit gives the other's result with --quirk {}.\n", quirk->name);
    if (!study.matching_dialect.empty())
        text += formatted("esokit gives the other's result with --dialect {}.\n", study.matching_dialect);
    return text;
}

using Entries = std::vector<const Series::Entry*>;

// "1 line", "20 cases".
std::string counted_inputs(const Series& series, std::size_t count) {
    return counted(count, series.entries.front().given->test == nullptr ? "line" : "case");
}

std::string totals_of(const Series& series) {
    struct Total {
        double seconds = 0;
        std::optional<StepCount> steps;
        std::size_t differing = 0;
        std::size_t same = 0;
    };
    const Study& first = series.entries.front().study;
    std::vector<Total> totals(first.rows.size());
    for (std::size_t index = 0; index < totals.size(); ++index) {
        Total& total = totals[index];
        StepCount sum{0, true};
        for (const Series::Entry& entry : series.entries) {
            const Row& row = entry.study.rows[index];
            total.seconds += row.run.trial.seconds;
            total.differing += row.comparison.agreement == Agreement::Different ? 1 : 0;
            total.same += row.comparison.agreement == Agreement::Same ? 1 : 0;
            const StepCount count = row.run.steps.value_or(StepCount{0, false});
            sum = {sum.steps + count.steps, sum.is_complete && count.is_complete};
            if (row.run.steps || total.steps) total.steps = sum;
        }
    }

    Table table = table_of_rows(first);
    add_column(table, "total time", true, [&](std::size_t index) { return show_seconds(totals[index].seconds); });
    if (totals.front().steps)
        add_column(table, "total steps", true, [&](std::size_t index) { return show_steps(totals[index].steps); });
    add_column(table, "result", false, [&](std::size_t index) -> std::string {
        const Total& total = totals[index];
        if (index == 0) return "(reference)";
        return total.differing > 0 ? formatted("differs on {}", total.differing) : formatted("same on {}", total.same);
    });
    return table.text();
}

std::string cell_of(std::string_view text, bool shows_end) {
    if (count_characters(text) <= most_cell_characters) return on_one_line(text, shows_end);
    return spelled_out(text.substr(0, character_start(text, most_cell_characters - 3))) + "...";
}

std::string output_cell(const Study& study, const Run& run) {
    std::string output = cell_of(run.trial.output, ends_unevenly(study));
    if (run.has_succeeded()) return output;
    const std::string ending = formatted("({}{})", run.has_finished() ? "status " : "", status_cell(run));
    return run.output_bytes == 0 ? ending : formatted("{} {}", output, ending);
}

// A row for each entry, and a column for each run. A quirk that changes none of them has no column.
Table table_of_cases(const Entries& entries) {
    const Study& first = entries.front()->study;
    Table table{{std::vector<std::string>{"from", "input"}}, {false, false}};
    for (const Series::Entry* entry : entries) {
        const Case& given = *entry->given;
        table.rows.push_back({visible(given.name), cell_of(given.input, false)});
    }
    for (std::size_t column = 0; column < first.rows.size(); ++column) {
        const auto differs = [&](const Series::Entry* entry) {
            return entry->study.rows[column].comparison.agreement == Agreement::Different;
        };
        if (first.kind == Study::Kind::Quirks && column > 0 && std::ranges::none_of(entries, differs)) continue;
        add_column(table, heading_of(first, first.rows[column].run), false, [&](std::size_t index) {
            return output_cell(entries[index]->study, entries[index]->study.rows[column].run);
        });
    }
    add_column(table, "verdict", false, [&](std::size_t index) { return name_of(entries[index]->study.agreement()); });
    return table;
}

// A line for each run. Of quirks, only for those that change the result.
std::string outputs_in_rows(const Study& study) {
    Table table;
    for (const Row& row : study.rows)
        if (study.kind != Study::Kind::Quirks || table.rows.empty() || row.comparison.agreement == Agreement::Different)
            table.rows.push_back({heading_of(study, row.run), output_cell(study, row.run)});
    return table.text("  ", " | ");
}

// Whether a cell would hide where an output parts from the first.
bool needs_more_than_cells(const Series::Entry* entry) {
    const auto is_long = [](const Row& row) { return count_characters(row.run.trial.output) > most_cell_characters; };
    const auto parts = [](const Row& row) { return row.comparison.difference.has_value(); };
    return std::ranges::any_of(entry->study.rows, is_long) && std::ranges::any_of(entry->study.rows, parts);
}

// One table holds as many of the entries as it can, and each of the others gets a paragraph.
std::string cases_of(const Entries& entries) {
    Entries in_table = entries;
    std::erase_if(in_table, needs_more_than_cells);
    const Table table = in_table.empty() ? Table() : table_of_cases(in_table);
    const bool has_table = table.width() <= widest_table;

    std::string text = has_table ? as_paragraph(table.text()) : "";
    for (const Series::Entry* entry : entries) {
        if (has_table && !needs_more_than_cells(entry)) continue;
        text += formatted("\n{}, input {}: {}\n", visible(entry->given->name), cell_of(entry->given->input, false),
                          name_of(entry->study.agreement()));
        if (!needs_more_than_cells(entry)) {
            text += outputs_in_rows(entry->study);
            continue;
        }
        const std::string differences = first_differences(entry->study);
        for (const std::string_view line : suite::lines_of(differences))
            if (line != "\n") text.append("  ").append(line);
    }
    return text;
}

// For each row, the first of the entries on which it did not succeed.
std::string first_endings_of(const Series& series, const Entries& entries) {
    std::string text;
    for (std::size_t index = 0; index < series.entries.front().study.rows.size(); ++index) {
        const auto is_told = [&](const Series::Entry* entry) { return has_ending_to_tell(entry->study, index); };
        const auto first = std::ranges::find_if(entries, is_told);
        if (first == entries.end()) continue;
        const auto others = static_cast<std::size_t>(std::count_if(first + 1, entries.end(), is_told));
        text += ending_of((*first)->study.rows[index].run,
                          formatted(" on {}{}", visible((*first)->given->name),
                                    others == 0 ? "" : formatted(", and did not succeed on {} more", others)));
    }
    return as_paragraph(text);
}

std::string conclusion_of(const Series& series) {
    std::string text;
    for (const auto& [reason, count] : series.skip_reasons) text += formatted("{} skipped: {}\n", count, reason);
    std::map<Agreement, std::size_t> counts;
    for (const Series::Entry& entry : series.entries) ++counts[entry.study.agreement()];
    const auto share = [&](std::size_t count) {
        return formatted("{} of {}", count, counted_inputs(series, series.entries.size()));
    };
    if (const std::size_t count = counts[Agreement::Failed])
        text += formatted("On {} every run failed, after the same output.\n", share(count));
    if (const std::size_t count = counts[Agreement::Unknown])
        text += formatted("On {} no difference showed, but the runs did not finish.\n", share(count));

    const Study& first = series.entries.front().study;
    const std::size_t differing = counts[Agreement::Different], same = counts[Agreement::Same];
    if (differing == 0 && same == 0) return text;
    if (first.kind == Study::Kind::Quirks) {
        if (first.rows.size() == 1) return text + quirk_conclusion(first);
        text += differing == 0 ? formatted("The result depends on no quirk, on {}.\n", share(same))
                               : formatted("The result depends on quirks, on {}.\n", share(differing));
        for (const auto& [quirk, count] : series.quirk_counts())
            text += formatted("  {} (on {}): {}\n", quirk->name, count, quirk->summary);
        return text;
    }
    text += formatted("The {} {} on {}.\n", first.kind == Study::Kind::Programs ? "programs" : "implementations",
                      differing == 0 ? "agree" : "differ", share(differing == 0 ? same : differing));
    for (const auto& [quirk, count] : series.quirk_counts())
        text += formatted("On {} of those, esokit gives the other's result with --quirk {}.\n", count, quirk->name);
    for (const auto& [dialect, count] : series.dialect_counts())
        text += formatted("On {} of those, esokit gives the other's result with --dialect {}.\n", count, dialect);
    return text;
}

} // namespace

std::string present_as_text(const Study& study) {
    return table_of(study) + endings_of(study) + outputs_side_by_side(study) + first_differences(study) + "\n" +
           conclusion_of(study);
}

std::string present_as_text(const Series& series, bool verbose) {
    Entries listed;
    for (const Series::Entry& entry : series.entries)
        if (verbose || !entry.study.accepts_all() || entry.study.agreement() == Agreement::Failed)
            listed.push_back(&entry);
    return totals_of(series) + cases_of(listed) + first_endings_of(series, listed) + "\n" + conclusion_of(series);
}

} // namespace esokit::compare
