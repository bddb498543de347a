#include "web/module/request.hpp"

#include "common/error.hpp"
#include "common/host/file_system.hpp"
#include "common/text.hpp"
#include "tools/analysis/positions.hpp"
#include "tools/languages.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::web {
namespace {

void reword_options(std::string& message) {
    if (const std::size_t option = message.rfind(" (--"); option != std::string::npos && message.ends_with(')'))
        if (message.find(' ', option + 1) == std::string::npos) message.erase(option);
    // At the start of a message, the word would be the program's own.
    for (const std::string_view option : {" `--stdlib`", " --stdlib"})
        if (const std::size_t place = message.find(option); place != std::string::npos)
            message.replace(place, option.size(), " the setting “$htriped library”");
}

} // namespace

HostSettings sandboxed() {
    HostSettings settings;
    settings.sandbox = true;
    settings.files = std::make_shared<MemoryFiles>();
    settings.limits.max_memory_bytes = 256 << 20;
    settings.limits.max_output_bytes = 16 << 20;
    return settings;
}

Program read_program(const Message& program) {
    const Language& language = language_named(program.at("language").get<std::string>());
    const LanguageInfo& info = language.info();

    Options options;
    options.load_stdlib = program.at("library").get<bool>() && !info.preloaded_library.empty();
    options.quirks.all = program.at("dialect") == "original";
    if (info.extra_words == ExtraWords::Arguments) {
        auto words = split_words(program.value("arguments", ""));
        if (!words) throw usage_error("the arguments have a quote that is not closed");
        options.arguments = std::move(*words);
    }
    const auto& text = program.at("source").get_ref<const std::string&>();
    return {&language, {std::make_shared<Source>(formatted("program{}", info.extension), text)}, std::move(options)};
}

Diagnostic without_options(Diagnostic diagnostic) {
    reword_options(diagnostic.message);
    for (Note& note : diagnostic.notes) reword_options(note.message);
    return diagnostic;
}

Message describe_ending(const Outcome& outcome, const Source* file) {
    Message ending{{"kind", "exited"}, {"status", outcome.status}, {"message", ""}, {"line", 0}};
    if (!outcome.error) return ending;
    if (outcome.error->kind() == ErrorKind::Interrupted) {
        ending["kind"] = "waiting";
        return ending;
    }
    const Diagnostic diagnostic = without_options(outcome.error->diagnostic());
    ending["kind"] = "failed";
    ending["message"] = render(diagnostic);
    if (file != nullptr && diagnostic.location && diagnostic.location->file == file->name())
        ending["line"] = diagnostic.location->line;
    return ending;
}

// An editor's lines end in `\n`, so all that the source lacks is at the start: a byte-order mark and a `#!` line.
EditorOffsets::EditorOffsets(const Message& program, const Source& source) {
    const std::string_view typed = program.at("source").get_ref<const std::string&>();
    assert(typed.size() >= source.text().size());
    const std::string_view dropped = typed.substr(0, typed.size() - source.text().size());

    auto units = static_cast<std::uint32_t>(query::count_units(dropped, query::Encoding::Utf16));
    for (const char byte : typed.substr(dropped.size())) {
        units_before_.push_back(units);
        if (!is_continuation_byte(byte)) units += utf8_size(byte) == 4 ? 2 : 1;
    }
    units_before_.push_back(units);
}

// A continuation byte counts as past its character, so the last byte with this count is the one that starts the next.
std::size_t EditorOffsets::to_source(std::size_t unit) const {
    return std::max<std::size_t>(1, std::ranges::upper_bound(units_before_, unit) - units_before_.begin()) - 1;
}

Message EditorOffsets::range(Span span) const {
    return {{"from", to_editor(span.offset)}, {"to", to_editor(span.offset + span.length)}};
}

} // namespace esokit::web
