#include "driver/inspect/tracer.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "tools/json.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace esokit::inspect {
namespace {

constexpr std::size_t traced_source_characters = 48;
constexpr std::size_t traced_text_bytes = 1000;

} // namespace

bool is_output_mixed_with_errors() {
    struct stat output {};
    struct stat errors {};
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &errors) == 0 && output.st_dev == errors.st_dev &&
           output.st_ino == errors.st_ino;
}

Tracer::Tracer(StandardStreams& streams, bool is_json, bool shows_library)
    : is_json_(is_json), shows_library_(shows_library), is_live_(is_terminal(STDERR_FILENO)), lines_(streams.output),
      trace_(streams.errors), input_(streams.input, [this] { flush(); }),
      output_([this](std::string_view bytes) { return pass_output(bytes); }),
      errors_([this](std::string_view bytes) { return pass_errors(bytes); }) {}

void Tracer::before_step(const Machine& machine, Span span) {
    ++steps_;
    if (span.source == nullptr || (!shows_library_ && span.source->is_standard_library())) return;
    machine.host().output().flush();
    write_last_step(machine);
    const std::string_view text = span.text().substr(0, traced_text_bytes);
    last_step_ = {steps_, machine.frame_count(), span.source->name(), span.source->position(span.offset),
                  std::string(text.substr(0, text.find('\n')))};
}

void Tracer::flush() {
    trace_.flush();
}

void Tracer::finish(const Machine& machine) {
    const Meter::Scope unmetered(nullptr);
    try {
        write_last_step(machine);
        flush();
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::OutputClosed) throw;
    }
}

std::size_t Tracer::pass_output(std::string_view bytes) {
    flush();
    const std::size_t count = lines_.write_some(bytes);
    step_output_ += bytes.substr(0, std::min(count, traced_text_bytes - step_output_.size()));
    return count;
}

// Among JSON Lines, what the program writes to standard error is one too.
std::size_t Tracer::pass_errors(std::string_view bytes) {
    trace_.write(is_json_ ? Json::object().set("stderr", bytes).text() + "\n" : std::string(bytes));
    flush();
    return bytes.size();
}

void Tracer::write_last_step(const Machine& machine) {
    const std::vector<Change> changes = watcher_.look(machine);
    const std::optional<Step> step = std::exchange(last_step_, std::nullopt);
    if (!step) return;
    if (is_mixed_with_output_) trace_.write(lines_.take_line_end());
    trace_.write(is_json_ ? json_line(*step, changes) : text_line(*step, changes));
    trace_.put('\n');
    step_output_.clear();
    if (is_live_) flush();
}

std::string Tracer::text_line(const Step& step, const std::vector<Change>& changes) const {
    constexpr std::size_t position_width = 6, source_width = 24, deepest_indent = 12;
    std::string effects;
    for (const auto& [name, value] : changes)
        effects += value ? formatted("  {} = {}", visible(name), *value) : formatted("  {} is gone", visible(name));
    if (!step_output_.empty()) effects += formatted("  wrote \"{}\"", abbreviated(step_output_));

    const std::string position = formatted("{}:{}", step.position.line, step.position.column);
    const std::string source = std::string(std::clamp<std::size_t>(step.depth, 1, deepest_indent) - 1, ' ') +
                               abbreviated(step.source, traced_source_characters);
    return formatted("{}:{} {}{}", visible(step.file), padded(position, position_width),
                     effects.empty() ? source : padded(source, source_width), effects);
}

std::string Tracer::json_line(const Step& step, const std::vector<Change>& changes) const {
    Json changed = Json::object();
    for (const auto& [name, value] : changes) changed.set(name, value ? Json(*value) : Json());
    Json line = Json::object();
    line.set("step", step.number).set("file", step.file).set("line", step.position.line);
    line.set("column", step.position.column).set("depth", step.depth).set("source", step.source);
    line.set("changes", changed);
    if (!step_output_.empty()) line.set("output", step_output_);
    return line.text();
}

} // namespace esokit::inspect
