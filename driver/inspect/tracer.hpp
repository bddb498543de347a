#pragma once

#include "common/machine.hpp"
#include "driver/console.hpp"
#include "driver/inspect/state_changes.hpp"
#include "driver/inspect/taps.hpp"

#include <optional>

namespace esokit::inspect {

// Whether both streams go to the same terminal, pipe or file.
bool is_output_mixed_with_errors();

// Writes a line per step to standard error. A step's line comes when the next one starts, as only then is it known
// what changed. The program's host must use the three streams given here, which keep the trace in order with them.
class Tracer final : public Observer {
public:
    Tracer(StandardStreams& streams, bool is_json, bool shows_library);

    Reader& input() { return input_; }
    Writer& output() { return output_; }
    Writer& errors() { return errors_; }

    void before_step(const Machine& machine, Span span) override;
    void flush();
    // Writes the last step's line.
    void finish(const Machine& machine);

private:
    // It owns its text, as the source of a step may be gone by the next.
    struct Step {
        std::uint64_t number;
        std::size_t depth;
        std::string file;
        LineColumn position;
        std::string source;
    };

    std::size_t pass_output(std::string_view bytes);
    std::size_t pass_errors(std::string_view bytes);
    void write_last_step(const Machine& machine);
    std::string text_line(const Step& step, const std::vector<Change>& changes) const;
    std::string json_line(const Step& step, const std::vector<Change>& changes) const;

    bool is_json_;
    bool shows_library_;
    bool is_live_; // The trace goes to a terminal, so each line is written at once.
    bool is_mixed_with_output_ = is_output_mixed_with_errors();
    LineTracker lines_;
    Output trace_;
    ReaderTap input_;
    WriterTap output_;
    WriterTap errors_;
    StateWatcher watcher_;
    std::optional<Step> last_step_;
    std::string step_output_; // The start of what it has written.
    std::uint64_t steps_ = 0;
};

} // namespace esokit::inspect
