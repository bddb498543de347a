#include "tools/debugger/arrival.hpp"

namespace esokit::inspect {

const Arrival& ArrivalTracker::advance(const Machine& machine, Span span) {
    last_.span = span;
    last_.line = span.source == nullptr ? 0 : span.source->line_number(span.offset);
    last_.depth = machine.frame_count();
    if (machine.frames_are_calls()) last_.function = machine.frame(0).name;

    visits_.resize(machine.frames_are_calls() ? last_.depth + 1 : 1);
    FrameVisit& visit = visits_.back();
    const std::size_t function_hash = std::hash<std::string>()(last_.function);
    // A tail call changes the function without changing the depth.
    if (visit.first_step.source == nullptr || visit.function_hash != function_hash)
        visit = {function_hash, span, 0, {}};
    if (visit.line != last_.line || visit.first_on_line.source != span.source) {
        visit.line = last_.line;
        visit.first_on_line = span;
    }
    last_.starts_function = span == visit.first_step;
    last_.starts_line = span == visit.first_on_line;
    return last_;
}

} // namespace esokit::inspect
