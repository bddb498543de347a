#include "tools/analysis/findings.hpp"

#include "tools/analysis/document.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace esokit::query {
namespace {

std::pair<std::string, std::size_t> line_of(const Diagnostic& diagnostic) {
    if (!diagnostic.location) return {};
    return {diagnostic.location->file, diagnostic.location->line};
}

Json located_message(const std::string& message, const std::optional<Location>& location) {
    return Json::object()
        .set("file", location ? Json(location->file) : Json())
        .set("line", location ? Json(location->line) : Json())
        .set("column", location ? Json(location->column) : Json())
        .set("message", message);
}

} // namespace

void Findings::add(const Error& error) {
    diagnostics.push_back(error.diagnostic());
    status = std::max(status, error.exit_status());
}

Findings check_program(const Program& program, const HostSettings& settings) {
    Findings findings;
    try {
        Analysis analysis = analyse(program, settings);
        for (Analysis::Finding& finding : analysis.findings) {
            if (finding.diagnostic.severity == Severity::Error)
                findings.add(Error(finding.kind, std::move(finding.diagnostic)));
            else
                findings.diagnostics.push_back(std::move(finding.diagnostic));
        }
    } catch (const Error& error) {
        findings.add(error);
    }
    return findings;
}

void drop_what_other_files_explain(std::span<CheckedFile> files, const HostSettings& settings) {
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

Json diagnostic_json(const Diagnostic& diagnostic) {
    Json notes = Json::array();
    for (const Note& note : diagnostic.notes) notes.add(located_message(note.message, note.location));
    return located_message(diagnostic.message, diagnostic.location)
        .set("severity", diagnostic.severity == Severity::Error ? "error" : "warning")
        .set("notes", notes);
}

} // namespace esokit::query
