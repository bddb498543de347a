#include "driver/inspect/findings.hpp"

#include <algorithm>
#include <set>

namespace esokit::inspect {
namespace {

struct CheckedFile {
    Program program; // Without a language if it could not be loaded.
    Findings findings;
};

void add_error(Findings& findings, const Error& error) {
    findings.diagnostics.push_back(error.diagnostic());
    findings.status = error.exit_status();
}

Findings check_program(const Program& program, HostSettings settings) {
    Findings findings;
    settings.on_warning = [&](const Diagnostic& warning) {
        // The host's meter is current, and a file of nothing but mistakes must not get round it.
        Meter::current()->charge(sizeof warning + warning.message.size());
        findings.diagnostics.push_back(warning);
    };
    StringReader no_input;
    StringWriter no_output;
    Host host(no_input, no_output, no_output, std::move(settings));
    const Meter::Scope metered(&host.meter());
    try {
        for (const SourcePtr& file : program.files) host.allow_imports_beside(*file);
        program.language->check(program.files, host, program.options);
    } catch (const Error& error) {
        add_error(findings, error);
    }
    return findings;
}

CheckedFile check_alone(const ProgramOptions& options) {
    CheckedFile file;
    try {
        file.program = options.load();
        file.findings = check_program(file.program, options.settings);
    } catch (const Error& error) {
        add_error(file.findings, error);
    }
    return file;
}

std::pair<std::string, std::size_t> line_of(const Diagnostic& diagnostic) {
    if (!diagnostic.location) return {};
    return {diagnostic.location->file, diagnostic.location->line};
}

// Such files may be one program or several, so a line is reported only if it is suspect either way.
void check_together(std::vector<CheckedFile>& files, const HostSettings& settings) {
    Program whole;
    std::vector<Findings*> parts;
    for (auto& [program, findings] : files) {
        if (findings.status != 0 || program.language->info().extra_words != ExtraWords::MoreFiles) continue;
        if (parts.empty()) whole = {program.language, {}, program.options};
        if (program.language != whole.language) continue;
        whole.files.insert(whole.files.end(), program.files.begin(), program.files.end());
        whole.options.load_stdlib |= program.options.load_stdlib;
        parts.push_back(&findings);
    }
    if (parts.size() < 2) return;
    const Findings together = check_program(whole, settings);
    if (together.status != 0) return;

    for (Findings* part : parts) {
        std::set<std::pair<std::string, std::size_t>> suspect;
        for (const Diagnostic& diagnostic : std::exchange(part->diagnostics, {})) suspect.insert(line_of(diagnostic));
        for (const Diagnostic& diagnostic : together.diagnostics)
            if (suspect.contains(line_of(diagnostic))) part->diagnostics.push_back(diagnostic);
    }
}

Json located_message(const std::string& message, const std::optional<Location>& location) {
    return Json::object()
        .set("file", location ? Json(location->file) : Json())
        .set("line", location ? Json(location->line) : Json())
        .set("column", location ? Json(location->column) : Json())
        .set("message", message);
}

} // namespace

Findings check_files(const ProgramOptions& options) {
    std::vector<CheckedFile> files;
    ProgramOptions one = options;
    one.eval.reset();
    for (const std::string& word : options.words) {
        one.words = {word};
        files.push_back(check_alone(one));
    }
    if (options.eval) {
        one.words.clear();
        one.eval = options.eval;
        files.push_back(check_alone(one));
    }
    check_together(files, options.settings);

    Findings all;
    for (CheckedFile& file : files) {
        std::ranges::move(file.findings.diagnostics, std::back_inserter(all.diagnostics));
        all.status = std::max(all.status, file.findings.status);
    }
    return all;
}

Json diagnostic_json(const Diagnostic& diagnostic) {
    Json notes = Json::array();
    for (const Note& note : diagnostic.notes) notes.add(located_message(note.message, note.location));
    return located_message(diagnostic.message, diagnostic.location)
        .set("severity", diagnostic.severity == Severity::Error ? "error" : "warning")
        .set("notes", notes);
}

} // namespace esokit::inspect
