#pragma once

#include "driver/console.hpp"
#include "driver/inspect/taps.hpp"
#include "tools/tracer/tracer.hpp"

namespace esokit::inspect {

// Whether both streams go to the same terminal, pipe or file.
bool is_output_mixed_with_errors();

// Writes a line per step to standard error. The program's host must use the three streams given here, which keep the
// trace in order with them.
class TracePrinter {
public:
    TracePrinter(Reader& input, bool is_json, bool shows_library);

    Observer& observer() { return tracer_; }
    Reader& input() { return input_; }
    Writer& output() { return output_; }
    Writer& errors() { return errors_; }

    void flush();
    // Writes the last step's line.
    void finish(const Machine& machine);

private:
    std::size_t pass_output(std::string_view bytes);
    std::size_t pass_errors(std::string_view bytes);
    void write_step(const TracedStep& step);

    StandardStreams streams_;
    bool is_json_;
    bool is_live_; // The trace goes to a terminal, so each line is written at once.
    bool is_mixed_with_output_ = is_output_mixed_with_errors();
    LineTracker lines_;
    Output trace_;
    ReaderTap input_;
    WriterTap output_;
    WriterTap errors_;
    Tracer tracer_;
};

} // namespace esokit::inspect
