#include "driver/compare/presentation.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <set>

namespace esokit::compare {
namespace {

struct Column {
    const char* title;
    bool is_number;
    std::string (*cell)(const Row&);
};

std::string show_bytes(std::uint64_t bytes) {
    if (bytes < 10'000) return formatted("{} B", bytes);
    const double kibibytes = static_cast<double>(bytes) / 1024;
    return kibibytes < 1024 ? formatted("{:.1f} KiB", kibibytes) : formatted("{:.1f} MiB", kibibytes / 1024);
}

std::string show_seconds(double seconds) {
    return seconds < 1 ? formatted("{:.1f} ms", seconds * 1000) : formatted("{:.2f} s", seconds);
}

std::string label_of(const Row& row) {
    return row.run.is_foreign() ? abbreviated(row.run.label, 40) : visible(row.run.label);
}

std::string status_cell(const Row& row) {
    return row.run.has_finished() ? std::to_string(row.run.trial.status) : row.run.trial.end_name();
}

std::string result_cell(const Row& row) {
    if (const auto& place = row.comparison.difference) return formatted("differs at {}:{}", place->line, place->column);
    if (row.comparison.endings_differ) return "ends differently";
    if (row.comparison.agreement == Agreement::Failed) return "fails too";
    return row.comparison.agreement == Agreement::Same ? "same" : "same so far";
}

std::string steps_cell(const Row& row) {
    return row.run.steps ? formatted("{}{}", row.run.steps->is_complete ? "" : "> ", row.run.steps->steps) : "-";
}

std::vector<Column> columns_for(const Study& study) {
    std::vector<Column> columns;
    if (study.kind == Study::Kind::Programs)
        columns = {
            {"program", false, label_of},
            {"language", false, [](const Row& row) { return std::string(row.run.program->language->info().title); }},
            {"size", true, [](const Row& row) { return show_bytes(row.run.program->bytes); }}};
    else
        columns = {{study.kind == Study::Kind::Quirks ? "run with" : "run by", false, label_of}};
    columns.push_back({"status", true, status_cell});
    columns.push_back({"output", true, [](const Row& row) { return show_bytes(row.run.output.size()); }});
    columns.push_back({"time", true, [](const Row& row) { return show_seconds(row.run.trial.seconds); }});
    columns.push_back({"peak memory", true, [](const Row& row) {
                           return row.run.trial.was_stopped() ? "-" : show_bytes(row.run.trial.peak_memory_bytes);
                       }});
    if (study.rows.front().run.steps) columns.push_back({"steps", true, steps_cell});
    return columns;
}

std::string padded(const std::string& text, std::size_t width, bool on_the_left = false) {
    const std::string spaces(width - count_characters(text), ' ');
    return on_the_left ? spaces + text : text + spaces;
}

std::string table_of(const Study& study) {
    std::vector<std::string> lines(study.rows.size() + 1);
    for (const Column& column : columns_for(study)) {
        std::vector<std::string> cells{column.title};
        for (const Row& row : study.rows) cells.push_back(column.cell(row));
        std::size_t width = 0;
        for (const std::string& cell : cells) width = std::max(width, count_characters(cell));
        for (std::size_t index = 0; index < cells.size(); ++index)
            lines[index] += padded(cells[index], width, column.is_number) + "  ";
    }
    std::string table = lines[0] + "result\n";
    for (std::size_t index = 0; index < study.rows.size(); ++index)
        table += lines[index + 1] + (index == 0 ? "(reference)" : result_cell(study.rows[index])) + "\n";
    return table;
}

std::string endings_of(const Study& study) {
    std::string text;
    for (const Row& row : study.rows) {
        const suite::Trial& trial = row.run.trial;
        const bool repeats_reference = study.kind == Study::Kind::Quirks && &row != study.rows.data() &&
                                       row.comparison.agreement != Agreement::Different;
        if (repeats_reference || (row.run.has_finished() && trial.status == 0)) continue;
        text += formatted("{}: {}\n", label_of(row), trial.describe_end());
        if (!trial.errors.empty()) text += formatted("  {}\n", abbreviated(trial.main_message(), 300));
    }
    return text.empty() ? text : "\n" + text;
}

std::string differences_of(const Study& study) {
    std::string text;
    std::set<std::pair<std::size_t, std::string>> shown; // The table tells which other rows differ in the same way.
    const std::string reference = label_of(study.rows.front());
    for (const Row& row : study.rows) {
        const auto& place = row.comparison.difference;
        if (!place || !shown.emplace(place->offset, place->right).second) continue;
        const std::string label = label_of(row);
        const std::size_t width = std::max(count_characters(reference), count_characters(label));
        text += formatted("\nThe outputs first differ at line {}, column {} (byte {}):\n", place->line, place->column,
                          place->offset + 1);
        text += formatted("  {} | {}\n  {} | {}\n", padded(reference, width), place->left, padded(label, width),
                          place->right);
        text += formatted("  {} | {}^\n", padded("", width), padded("", place->mark));
    }
    return text;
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

} // namespace

std::string present_as_text(const Study& study) {
    return table_of(study) + endings_of(study) + differences_of(study) + "\n" + conclusion_of(study);
}

} // namespace esokit::compare
