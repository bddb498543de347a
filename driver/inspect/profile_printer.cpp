#include "driver/inspect/profile_printer.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

// Steps that follow each other on a line, and that each ran `count` times.
struct Stretch {
    std::size_t column;
    std::uint64_t count;
    std::string_view text;
};

std::vector<Stretch> stretches_of(const Profiler::CountedFile& file, std::size_t number) {
    const std::string_view text = file.source->text(), line = file.source->line(number);
    const auto start = static_cast<std::uint32_t>(line.data() - text.data());
    const std::size_t end = start + line.size();
    std::vector<Stretch> stretches;
    for (auto step = file.counts.lower_bound(start); step != file.counts.end() && step->first < end; ++step) {
        if (!stretches.empty() && stretches.back().count == step->second) continue;
        const std::string_view rest = text.substr(step->first, end - step->first);
        if (!stretches.empty()) stretches.back().text.remove_suffix(rest.size());
        stretches.push_back({file.source->position(step->first).column, step->second, rest});
    }
    return stretches;
}

// Each stands below its part of the line, unless that is too far to the right.
std::string stretch_rows(const std::vector<Stretch>& stretches, std::size_t count_width) {
    constexpr std::size_t last_aligned_column = 100;
    if (stretches.size() < 2) return {};
    std::string rows;
    for (const Stretch& stretch : stretches) {
        std::string code(stretch.text.substr(0, stretch.text.find_last_not_of(" \t") + 1));
        std::ranges::replace(code, '\t', ' ');
        rows +=
            formatted("  {:>{}}   each {:>5} | {}{}\n", stretch.count, count_width, formatted(":{}", stretch.column),
                      padded("", stretch.column <= last_aligned_column ? stretch.column - 1 : 0), abbreviated(code));
    }
    return rows;
}

// Of any line; at least 1.
std::uint64_t hottest_count(const Profiler& profiler) {
    std::uint64_t hottest = 1;
    for (const Profiler::CountedFile& file : profiler.files())
        for (const std::optional<std::uint64_t>& count : file.line_counts())
            hottest = std::max(hottest, count.value_or(0));
    return hottest;
}

} // namespace

std::string profile_text(const Profiler& profiler, bool colour) {
    const std::uint64_t hottest = hottest_count(profiler);
    const std::size_t width = std::max<std::size_t>(std::to_string(hottest).size(), 5);
    const auto all_steps = static_cast<double>(std::max<std::uint64_t>(profiler.steps(), 1));
    std::string text;
    for (const Profiler::CountedFile& file : profiler.files()) {
        text += formatted("  {:>{}}  share  line | {}\n", "steps", width, visible(file.source->name()));
        std::size_t line = 0;
        for (const std::optional<std::uint64_t>& count : file.line_counts()) {
            const std::string figures =
                count ? formatted("{:>{}} {:>5.1f}%", *count, width, 100 * static_cast<double>(*count) / all_steps)
                      : std::string(width + 7, ' ');
            const std::string row =
                formatted("{} {} {}", count == hottest ? '*' : ' ', figures, listed_line(*file.source, ++line));
            text += painted(row, Style::Alarm, colour && count == hottest) + "\n";
            text += stretch_rows(stretches_of(file, line), width);
        }
    }
    text += counted(profiler.steps(), "step");
    if (profiler.unlisted_steps() > 0)
        text += formatted(", {} of them in a standard library or evaluated text", profiler.unlisted_steps());
    return text + "; * marks the hottest\n";
}

std::string profile_json_lines(const Profiler& profiler) {
    const std::uint64_t hottest = hottest_count(profiler);
    std::string text;
    for (const Profiler::CountedFile& file : profiler.files()) {
        std::size_t line = 0;
        for (const std::optional<std::uint64_t>& count : file.line_counts()) {
            Json columns = Json::array();
            for (const Stretch& stretch : stretches_of(file, ++line))
                columns.add(Json::object().set("column", stretch.column).set("each", stretch.count));
            Json row = Json::object();
            row.set("file", file.source->name()).set("line", line).set("count", count.value_or(0));
            row.set("hottest", count == hottest).set("source", file.source->line(line)).set("columns", columns);
            text += row.text() + "\n";
        }
    }
    return text;
}

} // namespace esokit::inspect
