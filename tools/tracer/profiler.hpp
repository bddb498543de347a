#pragma once

#include "common/machine.hpp"

#include <deque>
#include <map>
#include <optional>
#include <vector>

namespace esokit::inspect {

// Counts how often each step runs.
class Profiler final : public Observer {
public:
    struct CountedFile {
        SourcePtr source;
        std::map<std::uint32_t, std::uint64_t> counts = {}; // By the offset at which the step starts.

        // From the first line on. A line on which no step is known to start has no count.
        std::vector<std::optional<std::uint64_t>> line_counts() const;
    };

    Profiler(std::span<const SourcePtr> files, bool shows_library);

    void before_step(const Machine& machine, Span span) override;
    // After the run: gives a count of 0 to the steps that it never took.
    void add_untaken_steps(const Machine& machine);

    std::uint64_t steps() const { return steps_; }
    // Those in a standard library that is not shown, or in text that the program made.
    std::uint64_t unlisted_steps() const { return unlisted_steps_; }
    // The program's own, then the imports that ran.
    const std::deque<CountedFile>& files() const { return files_; }

private:
    CountedFile* file_of(const Source* source);

    std::deque<CountedFile> files_;
    bool shows_library_;
    std::uint64_t steps_ = 0;
    std::uint64_t unlisted_steps_ = 0;
};

} // namespace esokit::inspect
