#include "tools/tracer/profiler.hpp"

#include "common/error.hpp"

namespace esokit::inspect {

std::vector<std::optional<std::uint64_t>> Profiler::CountedFile::line_counts() const {
    std::vector<std::optional<std::uint64_t>> lines(source->line_count());
    for (const auto& [offset, count] : counts) {
        std::optional<std::uint64_t>& line = lines.at(source->line_number(offset) - 1);
        line = line.value_or(0) + count;
    }
    return lines;
}

Profiler::Profiler(std::span<const SourcePtr> files, bool shows_library) : shows_library_(shows_library) {
    for (const SourcePtr& file : files) files_.push_back({file});
}

// An imported file is copied, as the machine may drop it before the end.
Profiler::CountedFile* Profiler::file_of(const Source* source) {
    for (CountedFile& file : files_)
        if (file.source.get() == source) return &file;
    if (source == nullptr || source->path().empty() || (source->is_standard_library() && !shows_library_))
        return nullptr;
    for (CountedFile& file : files_)
        if (file.source->path() == source->path() && file.source->text().size() == source->text().size()) return &file;
    return &files_.emplace_back(CountedFile{std::make_shared<Source>(*source)});
}

void Profiler::before_step(const Machine& /*machine*/, Span span) {
    ++steps_;
    if (CountedFile* file = file_of(span.source))
        ++file->counts[span.offset];
    else
        ++unlisted_steps_;
}

void Profiler::add_untaken_steps(const Machine& machine) {
    const Meter::Scope unmetered(nullptr);
    for (CountedFile& file : files_) {
        try {
            for (const std::uint32_t offset : machine.step_offsets(file.source)) file.counts.try_emplace(offset, 0);
        } catch (const Error&) {
            continue; // It could not be compiled, which the run reports.
        }
    }
}

} // namespace esokit::inspect
