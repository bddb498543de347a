#include "tools/tracer/tracer.hpp"

#include <utility>

namespace esokit::inspect {
namespace {

constexpr std::size_t traced_text_bytes = 1000;

} // namespace

void Tracer::before_step(const Machine& machine, Span span) {
    ++steps_;
    if (span.source == nullptr || (!shows_library_ && span.source->is_standard_library())) return;
    machine.host().output().flush();
    report_step(watcher_.look(machine, false));
    const std::string_view text = span.text().substr(0, traced_text_bytes);
    open_step_ = {steps_, machine.frame_count(), span.source->name(), span.source->position(span.offset),
                  std::string(text.substr(0, text.find('\n')))};
}

void Tracer::note_output(std::string_view bytes) {
    if (open_step_) open_step_->output += bytes.substr(0, traced_text_bytes - open_step_->output.size());
}

void Tracer::finish_step(const Machine& machine) {
    report_step(watcher_.look(machine, true));
}

void Tracer::report_step(std::vector<Change> changes) {
    std::optional<TracedStep> step = std::exchange(open_step_, std::nullopt);
    if (!step) return;
    step->changes = std::move(changes);
    report_(*step);
}

} // namespace esokit::inspect
