#include "driver/inspect/profiler.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace esokit::inspect {

Profiler::Profiler(std::span<const SourcePtr> files, bool shows_library) : shows_library_(shows_library) {
    for (const SourcePtr& file : files) add(file);
}

Profiler::CountedFile& Profiler::add(SourcePtr source) {
    std::vector<std::uint64_t> counts(source->line_count() + 2);
    files_.push_back({std::move(source), std::move(counts)});
    return files_.back();
}

// An imported file is copied, as the machine may drop it before the end.
Profiler::CountedFile* Profiler::file_of(const Source* source) {
    for (CountedFile& file : files_)
        if (file.source.get() == source) return &file;
    if (source == nullptr || source->path().empty() || (source->is_standard_library() && !shows_library_))
        return nullptr;
    for (CountedFile& file : files_)
        if (file.source->path() == source->path() && file.source->text().size() == source->text().size()) return &file;
    return &add(std::make_shared<Source>(*source));
}

void Profiler::before_step(const Machine& /*machine*/, Span span) {
    ++steps_;
    if (CountedFile* file = file_of(span.source))
        ++file->counts[file->source->line_number(span.offset)];
    else
        ++unlisted_steps_;
}

std::uint64_t Profiler::hottest_count() const {
    std::uint64_t hottest = 1;
    for (const CountedFile& file : files_) hottest = std::max(hottest, std::ranges::max(file.counts));
    return hottest;
}

std::string Profiler::text(bool colour) const {
    const std::uint64_t hottest = hottest_count();
    const std::size_t width = std::max<std::size_t>(std::to_string(hottest).size(), 5);
    std::string text;
    for (const auto& [source, counts] : files_) {
        text += formatted("  {:>{}}  share  line | {}\n", "steps", width, visible(source->name()));
        for (std::size_t line = 1; line <= source->line_count(); ++line) {
            const std::uint64_t count = counts[line];
            const double share =
                100 * static_cast<double>(count) / static_cast<double>(std::max<std::uint64_t>(steps_, 1));
            const std::string figures =
                count == 0 ? std::string(width + 7, ' ') : formatted("{:>{}} {:>5.1f}%", count, width, share);
            const std::string row =
                formatted("{} {} {}", count == hottest ? '*' : ' ', figures, listed_line(*source, line));
            text += painted(row, Style::Alarm, colour && count == hottest) + "\n";
        }
    }
    text += counted(steps_, "step");
    if (unlisted_steps_ > 0) text += formatted(", {} of them in a standard library or evaluated text", unlisted_steps_);
    return text + "; * marks the hottest\n";
}

std::string Profiler::json_lines() const {
    const std::uint64_t hottest = hottest_count();
    std::string text;
    for (const auto& [source, counts] : files_) {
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
