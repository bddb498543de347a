#include "driver/inspect/prompt.hpp"

#include "common/source.hpp"
#include "driver/console.hpp"
#include "driver/signals.hpp"

#include <utility>

namespace esokit::inspect {

Prompt::Prompt(const std::string& history_name, NameSource names) : is_interactive_(is_terminal(standard_input)) {
    if (is_interactive_ && is_terminal(standard_output)) editor_ = open_line_editor(history_name, std::move(names));
}

PromptedLine Prompt::read(const std::string& prompt, Input& input) {
    // The program's limits do not hold while it waits for the user, but an endless line must still be refused.
    Limits limits;
    limits.max_memory_bytes = 4 * max_source_bytes;
    Meter waiting(limits);
    const Meter::Scope scope(&waiting);
    const InterruptKey key([&] { waiting.interrupt(); });

    std::optional<std::string> line = editor_ ? editor_->read(prompt) : read_unedited(prompt, input);
    if (!line) {
        if (is_interactive_) print_error(editor_ && key.was_pressed() ? "^C\n" : "\n");
        return {key.was_pressed() ? PromptedLine::Kind::Cancelled : PromptedLine::Kind::End};
    }
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (std::exchange(is_first_line_, false) && line->starts_with(byte_order_mark))
        line->erase(0, byte_order_mark.size());
    if (line->ends_with('\n')) line->pop_back();
    if (line->ends_with('\r')) line->pop_back();
    return {PromptedLine::Kind::Text, std::move(*line)};
}

std::optional<std::string> Prompt::read_unedited(const std::string& prompt, Input& input) const {
    if (is_interactive_) print_error(prompt);
    try {
        const String line = input.read_through('\n');
        return line.empty() ? std::nullopt : std::optional<std::string>(line);
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::Interrupted) throw;
        return std::nullopt;
    }
}

} // namespace esokit::inspect
