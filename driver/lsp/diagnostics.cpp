#include "driver/lsp/diagnostics.hpp"

#include "common/text.hpp"
#include "driver/lsp/uri.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace esokit::lsp {
namespace {

// More would only make the editor slow.
constexpr std::size_t most_diagnostics = 10'000;

// It has no source if the analysis does not know the file.
Span span_of(const std::optional<Location>& location, const Analysis& analysis) {
    for (const SourcePtr& source : analysis.sources) {
        if (!location || source->name() != location->file) continue;
        const query::Positions characters(*source, query::Encoding::Utf32);
        const query::Position start{location->line - 1, location->column - 1};
        return Span::between(*source, characters.offset_of(start),
                             characters.offset_of({start.line, start.character + location->mark_width}));
    }
    return {};
}

Span span_of(const Analysis::Finding& finding, const query::Document& document) {
    const Span span =
        finding.span.source != nullptr ? finding.span : span_of(finding.diagnostic.location, document.analysis());
    return span.source != nullptr ? span : Span{&document.file()};
}

Json plain_diagnostic(Span span, Severity severity, std::string_view message, Locator& locator) {
    Json diagnostic = Json::object();
    diagnostic.set("range", locator.range(span)).set("severity", severity == Severity::Error ? 1 : 2);
    diagnostic.set("source", "esokit").set("message", message);
    return diagnostic;
}

bool can_relate(Span span, Locator& locator) {
    return locator.client().related_information && span.source != nullptr && !locator.uri(*span.source).empty();
}

Json related(Span span, std::string_view message, Locator& locator) {
    return Json::object().set("location", locator.location(span)).set("message", message);
}

// An import's error stops this file too. It is shown where a note points into this file, or else at its start.
Json pointer_to_import(const Analysis::Finding& finding, Span span, const query::Document& document, Locator& locator) {
    Span here{&document.file()};
    for (const Note& note : finding.diagnostic.notes)
        if (const Span noted = span_of(note.location, document.analysis()); noted.source == here.source) here = noted;
    const std::string& name = span.source->name();
    const std::string message = formatted("in `{}`, line {}: {}", visible(name.substr(name.rfind('/') + 1)),
                                          span.source->line_number(span.offset), finding.diagnostic.message);
    Json diagnostic = plain_diagnostic(here, Severity::Error, message, locator);
    if (can_relate(span, locator))
        diagnostic.set("relatedInformation", Json::array().add(related(span, finding.diagnostic.message, locator)));
    return diagnostic;
}

} // namespace

Json diagnostic_of(const Analysis::Finding& finding, const query::Document& document, Locator& locator) {
    std::string message = finding.diagnostic.message;
    Json places = Json::array();
    bool has_places = false;
    for (const Note& note : finding.diagnostic.notes) {
        const Span span = span_of(note.location, document.analysis());
        if (!can_relate(span, locator)) {
            message += "\n" + note.message;
        } else {
            places.add(related(span, note.message, locator));
            has_places = true;
        }
    }
    Json diagnostic = plain_diagnostic(span_of(finding, document), finding.diagnostic.severity, message, locator);
    if (has_places) diagnostic.set("relatedInformation", places);
    return diagnostic;
}

void DiagnosticsPublisher::publish_buffer(const Buffer& buffer, Locator& locator) {
    assert(buffer.document);
    const query::Document& document = *buffer.document;
    ByUri& in_imports = found_in_imports_[buffer.uri];
    in_imports.clear();
    Json own = Json::array();
    if (buffer.refusal) own.add(plain_diagnostic({&document.file()}, Severity::Error, buffer.refusal->what(), locator));

    const std::span<const Analysis::Finding> findings = document.analysis().findings;
    std::set<const Source*> broken_imports;
    for (const Analysis::Finding& finding : findings.first(std::min(findings.size(), most_diagnostics))) {
        const Span span = span_of(finding, document);
        if (span.source == &document.file()) {
            own.add(diagnostic_of(finding, document, locator));
            continue;
        }
        if (finding.diagnostic.severity == Severity::Error && broken_imports.insert(span.source).second)
            own.add(pointer_to_import(finding, span, document, locator));
        if (!span.source->is_standard_library() && !locator.uri(*span.source).empty())
            in_imports[locator.uri(*span.source)].insert(diagnostic_of(finding, document, locator).text());
    }
    if (findings.size() > most_diagnostics)
        own.add(plain_diagnostic(
            {&document.file()}, Severity::Warning,
            formatted("only the first {} of {} problems are shown", most_diagnostics, findings.size()), locator));
    send_(Json::object().set("uri", buffer.uri).set("version", buffer.version).set("diagnostics", own));
}

void DiagnosticsPublisher::send_for_closed(const std::string& uri, const std::set<std::string>& diagnostics) {
    Json list = Json::array();
    for (const std::string& diagnostic : diagnostics) list.add(Json::from_text(diagnostic));
    send_(Json::object().set("uri", uri).set("diagnostics", list));
}

// What is withdrawn goes first, since an editor may spell the URI of a file that it has just opened in another way.
void DiagnosticsPublisher::publish(Workspace& workspace, Locator& locator) {
    for (auto entry = found_in_imports_.begin(); entry != found_in_imports_.end();) {
        const bool is_open = workspace.find(entry->first) != nullptr;
        if (!is_open) send_for_closed(entry->first, {});
        entry = is_open ? std::next(entry) : found_in_imports_.erase(entry);
    }
    for (auto shown = shown_in_closed_.begin(); shown != shown_in_closed_.end();) {
        const Buffer* opened = workspace.buffer_of_file(path_of_uri(shown->first));
        if (opened != nullptr && opened->uri != shown->first) send_for_closed(shown->first, {});
        shown = opened == nullptr ? std::next(shown) : shown_in_closed_.erase(shown);
    }
    for (auto& entry : workspace.buffers()) {
        if (!std::exchange(entry.second.needs_publishing, false)) continue;
        workspace.document_of(entry.second);
        publish_buffer(entry.second, locator);
    }

    ByUri in_closed;
    for (const auto& importer : found_in_imports_)
        for (const auto& [uri, diagnostics] : importer.second)
            if (workspace.buffer_of_file(path_of_uri(uri)) == nullptr)
                in_closed[uri].insert(diagnostics.begin(), diagnostics.end());
    for (const auto& shown : shown_in_closed_)
        if (!in_closed.contains(shown.first)) send_for_closed(shown.first, {});
    for (const auto& [uri, diagnostics] : in_closed)
        if (shown_in_closed_[uri] != diagnostics) send_for_closed(uri, diagnostics);
    shown_in_closed_ = std::move(in_closed);
}

} // namespace esokit::lsp
