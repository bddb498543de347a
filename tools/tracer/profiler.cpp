#include "tools/tracer/profiler.hpp"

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

} // namespace esokit::inspect
