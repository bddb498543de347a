#include "driver/inspect/profile_printer.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace esokit::inspect {

std::string profile_text(const Profiler& profiler, bool colour) {
    const std::uint64_t hottest = profiler.hottest_count();
    const std::size_t width = std::max<std::size_t>(std::to_string(hottest).size(), 5);
    std::string text;
    for (const auto& [source, counts] : profiler.files()) {
        text += formatted("  {:>{}}  share  line | {}\n", "steps", width, visible(source->name()));
        for (std::size_t line = 1; line <= source->line_count(); ++line) {
            const std::uint64_t count = counts[line];
            const double share =
                100 * static_cast<double>(count) / static_cast<double>(std::max<std::uint64_t>(profiler.steps(), 1));
            const std::string figures =
                count == 0 ? std::string(width + 7, ' ') : formatted("{:>{}} {:>5.1f}%", count, width, share);
            const std::string row =
                formatted("{} {} {}", count == hottest ? '*' : ' ', figures, listed_line(*source, line));
            text += painted(row, Style::Alarm, colour && count == hottest) + "\n";
        }
    }
    text += counted(profiler.steps(), "step");
    if (profiler.unlisted_steps() > 0)
        text += formatted(", {} of them in a standard library or evaluated text", profiler.unlisted_steps());
    return text + "; * marks the hottest\n";
}

std::string profile_json_lines(const Profiler& profiler) {
    const std::uint64_t hottest = profiler.hottest_count();
    std::string text;
    for (const auto& [source, counts] : profiler.files()) {
        for (std::size_t line = 1; line <= source->line_count(); ++line) {
            Json row = Json::object();
            row.set("file", source->name()).set("line", line).set("count", counts[line]);
            row.set("hottest", counts[line] == hottest).set("source", source->line(line));
            text += row.text() + "\n";
        }
    }
    return text;
}

} // namespace esokit::inspect
