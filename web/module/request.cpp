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
    if (const std::string_view clause = "--sandbox runs no commands"; message.ends_with(clause))
        message.replace(message.size() - clause.size(), clause.size(), "the sandbox runs no commands");
}

// A case's directives overrule the page's settings, as they do those of `esokit test`.
void apply_directives(const suite::TestCase& test, Workspace& workspace) {
    Program& program = workspace.program;
    const LanguageInfo& info = program.language->info();
    if (test.dialect) program.options.quirks.all = test.dialect == "original";
    for (const std::string& flag : test.flags) {
        if (flag == "--stdlib")
            program.options.load_stdlib = !info.preloaded_library.empty();
        else if (flag == "--no-optimize")
            program.options.optimize = false;
        else if (flag != "--sandbox")
            throw usage_error(formatted("the playground has no `{}`, which this case needs", abbreviated(flag)));
    }
    if (test.arguments.empty()) return;
    if (info.extra_words == ExtraWords::Refused) throw usage_error(formatted("{} takes no `@args`", info.title));
    if (info.extra_words == ExtraWords::Arguments) {
        program.options.arguments = test.arguments;
        return;
    }
    program.files.resize(1);
    for (const std::string& name : test.arguments) {
        const Tab* tab = workspace.tab_named(name);
        if (tab == nullptr) throw usage_error(formatted("this case needs the file `{}`", abbreviated(name)));
        program.files.push_back(tab->source);
    }
}

} // namespace

Workspace::Workspace(const Message& request_program) {
    program.language = &language_named(request_program.at("language").get<std::string>());
    const LanguageInfo& info = program.language->info();

    const auto files = std::make_shared<MemoryFiles>();
    const auto add_tab = [&](const std::string& name, const std::string& typed) {
        files->put(name, typed);
        const SourcePtr source = std::make_shared<Source>(name, typed, files->canonical_path(name));
        // An editor's lines end in `\n`, so all that the source lacks is at the start.
        assert(typed.size() >= source->text().size());
        tabs.push_back({source, typed.substr(0, typed.size() - source->text().size())});
        if (program.files.empty() || info.extra_words == ExtraWords::MoreFiles) program.files.push_back(source);
    };
    add_tab(request_program.value("name", formatted("program{}", info.extension)), request_program.at("source"));
    for (const Message& file : request_program.value("files", Message::array()))
        add_tab(file.at("name"), file.at("source"));

    settings.sandbox = true;
    settings.files = files;
    settings.limits.max_memory_bytes = 256 << 20;
    settings.limits.max_output_bytes = 16 << 20;

    program.options.load_stdlib = request_program.at("library").get<bool>() && !info.preloaded_library.empty();
    program.options.quirks.all = request_program.at("dialect") == "original";
    if (info.extra_words == ExtraWords::Arguments) {
        auto words = split_words(request_program.value("arguments", ""));
        if (!words) throw usage_error("the arguments have a quote that is not closed");
        program.options.arguments = std::move(*words);
    }
    if (request_program.contains("directives")) apply_directives(read_directives(request_program["directives"]), *this);
}

const Tab* Workspace::tab_of(const Source* source) const {
    if (source == nullptr) return nullptr;
    const auto found = std::ranges::find_if(tabs, [&](const Tab& tab) { return tab.source->path() == source->path(); });
    return found == tabs.end() ? nullptr : &*found;
}

const Tab* Workspace::tab_named(const std::string& name) const {
    const Source named(name, "", settings.files->canonical_path(name));
    return tab_of(&named);
}

Diagnostic without_options(Diagnostic diagnostic) {
    reword_options(diagnostic.message);
    for (Note& note : diagnostic.notes) reword_options(note.message);
    return diagnostic;
}

HostSettings with_warnings_to(Writer& errors, HostSettings settings) {
    settings.on_warning = [&errors](const Diagnostic& found) { errors.write_all(render(without_options(found))); };
    return settings;
}

Message describe_ending(const Outcome& outcome, const Workspace& workspace) {
    Message ending{{"kind", "exited"}, {"status", outcome.status}, {"message", ""}, {"place", nullptr}};
    if (!outcome.error) return ending;
    if (outcome.error->kind() == ErrorKind::Interrupted) {
        ending["kind"] = "waiting";
        return ending;
    }
    const Diagnostic diagnostic = without_options(outcome.error->diagnostic());
    ending["kind"] = "failed";
    ending["message"] = render(diagnostic);
    if (!diagnostic.location) return ending;
    if (const Tab* tab = workspace.tab_named(diagnostic.location->file))
        ending["place"] = {{"file", tab->source->name()}, {"line", diagnostic.location->line}};
    return ending;
}

EditorOffsets::EditorOffsets(const Tab& tab) {
    auto units = static_cast<std::uint32_t>(query::count_units(tab.dropped, query::Encoding::Utf16));
    for (const char byte : tab.source->text()) {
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
