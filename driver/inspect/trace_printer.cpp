#include "driver/inspect/trace_printer.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "platform/files.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

constexpr std::size_t traced_source_characters = 48;

std::string text_line(const TracedStep& step) {
    constexpr std::size_t position_width = 6, source_width = 24, deepest_indent = 12;
    std::string effects;
    for (const auto& [name, value] : step.changes)
        effects += value ? formatted("  {} = {}", visible(name), *value) : formatted("  {} is gone", visible(name));
    if (!step.output.empty()) effects += formatted("  wrote \"{}\"", abbreviated(step.output));

    const std::string position = formatted("{}:{}", step.position.line, step.position.column);
    const std::string source = std::string(std::clamp<std::size_t>(step.depth, 1, deepest_indent) - 1, ' ') +
                               abbreviated(step.source, traced_source_characters);
    return formatted("{}:{} {}{}", visible(step.file), padded(position, position_width),
                     effects.empty() ? source : padded(source, source_width), effects);
}

std::string json_line(const TracedStep& step) {
    Json changed = Json::object();
    for (const auto& [name, value] : step.changes) changed.set(name, value ? Json(*value) : Json());
    Json line = Json::object();
    line.set("step", step.number).set("file", step.file).set("line", step.position.line);
    line.set("column", step.position.column).set("depth", step.depth).set("source", step.source);
    line.set("changes", changed);
    if (!step.output.empty()) line.set("output", step.output);
    return line.text();
}

} // namespace

bool is_output_mixed_with_errors() {
    return platform::is_same_file(standard_output, standard_error);
}

TracePrinter::TracePrinter(Reader& input, bool is_json, bool shows_library)
    : is_json_(is_json), is_live_(is_terminal(standard_error)), lines_(streams_.output), trace_(streams_.errors),
      input_(input, [this] { flush(); }), output_([this](std::string_view bytes) { return pass_output(bytes); }),
      errors_([this](std::string_view bytes) { return pass_errors(bytes); }),
      tracer_(shows_library, [this](const TracedStep& step) { write_step(step); }) {}

void TracePrinter::flush() {
    trace_.flush();
}

void TracePrinter::finish(const Machine& machine) {
    const Meter::Scope unmetered(nullptr);
    try {
        tracer_.finish_step(machine);
        flush();
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::OutputClosed) throw;
    }
}

std::size_t TracePrinter::pass_output(std::string_view bytes) {
    flush();
    const std::size_t count = lines_.write_some(bytes);
    tracer_.note_output(bytes.substr(0, count));
    return count;
}

// Among JSON Lines, what the program writes to standard error is one too.
std::size_t TracePrinter::pass_errors(std::string_view bytes) {
    trace_.write(is_json_ ? Json::object().set("stderr", bytes).text() + "\n" : std::string(bytes));
    flush();
    return bytes.size();
}

void TracePrinter::write_step(const TracedStep& step) {
    if (is_mixed_with_output_) trace_.write(lines_.take_line_end());
    trace_.write(is_json_ ? json_line(step) : text_line(step));
    trace_.put('\n');
    if (is_live_) flush();
}

} // namespace esokit::inspect
