#pragma once

// Observers that follow a whole run without stopping it. The Tracer reports each step with its effects, which a
// StateWatcher finds by comparing variables before and after. The Profiler only counts how often each step runs.

#include "common/machine.hpp"
#include "tools/tracer/state_changes.hpp"

#include <functional>
#include <optional>

namespace esokit::inspect {

// It owns its text, as the source of a step may be gone by the next.
struct TracedStep {
    std::uint64_t number;
    std::size_t depth;
    std::string file;
    LineColumn position;
    std::string source; // The start of its first line.
    std::vector<Change> changes = {};
    std::string output = {}; // The start of what it wrote.
};

// A step is reported when the next one starts, as only then is it known what it changed.
class Tracer final : public Observer {
public:
    Tracer(bool shows_library, std::function<void(const TracedStep&)> report)
        : shows_library_(shows_library), report_(std::move(report)) {}

    void before_step(const Machine& machine, Span span) override;
    // Call it with all that reaches the host's output writer.
    void note_output(std::string_view bytes);
    // Reports the step that is still open: call it after the run.
    void finish_step(const Machine& machine);

private:
    void report_step(std::vector<Change> changes);

    bool shows_library_;
    std::function<void(const TracedStep&)> report_;
    StateWatcher watcher_;
    std::optional<TracedStep> open_step_;
    std::uint64_t steps_ = 0;
};

} // namespace esokit::inspect
