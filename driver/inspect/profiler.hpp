#pragma once

#include "common/machine.hpp"

#include <deque>
#include <string>
#include <vector>

namespace esokit::inspect {

// Counts the steps that start on each line.
class Profiler final : public Observer {
public:
    Profiler(std::span<const SourcePtr> files, bool shows_library);

    void before_step(const Machine& machine, Span span) override;

    std::uint64_t steps() const { return steps_; }
    std::string text(bool colour) const;
    // An object per line of source.
    std::string json_lines() const;

private:
    struct CountedFile {
        SourcePtr source;
        std::vector<std::uint64_t> counts; // By line number.
    };

    CountedFile& add(SourcePtr source);
    CountedFile* file_of(const Source* source);
    std::uint64_t hottest_count() const;

    std::deque<CountedFile> files_;
    bool shows_library_;
    std::uint64_t steps_ = 0;
    std::uint64_t unlisted_steps_ = 0; // In a standard library, or in text that the program made.
};

} // namespace esokit::inspect
