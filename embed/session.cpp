#include "embed/session.hpp"

#include "tools/languages.hpp"

#include <algorithm>

namespace esokit::embed {

std::size_t Session::Feeder::read_some(std::span<char> buffer) {
    const std::size_t count = first_.read_some(buffer);
    if (count > 0 || !rest_) return count;
    if (Meter* meter = Meter::current()) meter->check_stop();
    return std::min(rest_(buffer), buffer.size());
}

std::size_t Session::Collector::write_some(std::string_view bytes) {
    if (!receiver_) return kept_.write_some(bytes);
    receiver_(bytes);
    return bytes.size();
}

Session::Session(const Settings& settings)
    : input_(settings), output_(settings.write_output), errors_(settings.write_error_output),
      host_(input_, output_, errors_,
            {.limits = settings.limits,
             .sandbox = settings.sandbox,
             .library_folders = settings.library_folders,
             .working_folder = settings.working_folder,
             .on_warning = [this](const Diagnostic& warning) { keep_warning(warning); }}) {}

// A loop can warn without end, so warnings count as memory.
void Session::keep_warning(const Diagnostic& warning) {
    const std::size_t bytes = sizeof(Diagnostic) + render(warning).size();
    host_.meter().charge(bytes);
    warning_bytes_ += bytes;
    warnings_.push_back(warning);
}

Transcript Session::take_transcript() {
    const Meter::Scope scope(&host_.meter());
    host_.meter().refund(std::exchange(warning_bytes_, 0));
    return {output_.take(), errors_.take(), std::exchange(warnings_, {})};
}

Options options_for(const Settings& settings) {
    for (const std::string& name : settings.quirks) check_quirk_name(name);
    return {.optimize = settings.optimize,
            .quirks = {settings.dialect == Dialect::Original, settings.quirks},
            .arguments = settings.arguments};
}

} // namespace esokit::embed
