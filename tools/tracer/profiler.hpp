#pragma once

#include "common/machine.hpp"

#include <deque>
#include <string>
#include <vector>

namespace esokit::inspect {

// Counts the steps that start on each line.
class Profiler final : public Observer {
public:
    struct CountedFile {
        SourcePtr source;
        std::vector<std::uint64_t> counts; // By line number, from 1.
    };

    Profiler(std::span<const SourcePtr> files, bool shows_library);

    void before_step(const Machine& machine, Span span) override;

    std::uint64_t steps() const { return steps_; }
    // Those in a standard library that is not shown, or in text that the program made.
    std::uint64_t unlisted_steps() const { return unlisted_steps_; }
    // The program's own, then the imports that ran.
    const std::deque<CountedFile>& files() const { return files_; }
    // At least 1.
    std::uint64_t hottest_count() const;

private:
    CountedFile& add(SourcePtr source);
    CountedFile* file_of(const Source* source);

    std::deque<CountedFile> files_;
    bool shows_library_;
    std::uint64_t steps_ = 0;
    std::uint64_t unlisted_steps_ = 0;
};

} // namespace esokit::inspect
