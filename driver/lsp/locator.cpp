#include "driver/lsp/locator.hpp"

#include "driver/lsp/uri.hpp"

#include <cassert>

namespace esokit::lsp {
namespace {

query::Position read_position(const Field& position) {
    return {position["line"].count(), position["character"].count()};
}

std::size_t end_of_line(std::string_view text, std::size_t offset) {
    while (offset < text.size() && text[offset] != '\n' && text[offset] != '\r') ++offset;
    return offset;
}

// Lines end in LF, CRLF or CR.
std::size_t offset_in_buffer(std::string_view text, query::Position position, query::Encoding encoding) {
    std::size_t start = 0;
    for (std::size_t line = 0; line < position.line; ++line) {
        start = end_of_line(text, start);
        if (start == text.size()) return start;
        start += text.substr(start).starts_with("\r\n") ? 2 : 1;
    }
    return start +
           query::bytes_of_units(text.substr(start, end_of_line(text, start) - start), position.character, encoding);
}

} // namespace

Locator::KnownSource& Locator::known(const Source& source) {
    if (const auto found = sources_.find(&source); found != sources_.end()) return found->second;
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    const Buffer* buffer = workspace_.buffer_of(source);
    KnownSource entry{query::Positions(source, client_.encoding), 0};
    if (buffer != nullptr) entry.uri = buffer->uri;
    if (buffer != nullptr && buffer->text.starts_with(mark)) entry.lead = query::count_units(mark, client_.encoding);
    return sources_.emplace(&source, std::move(entry)).first->second;
}

std::size_t Locator::offset(const Source& source, const Field& position) {
    const KnownSource& file = known(source);
    query::Position place = read_position(position);
    if (place.line == 0) place.character -= std::min(place.character, file.lead);
    return file.positions.offset_of(place);
}

query::Position Locator::position(const Source& source, std::size_t offset) {
    KnownSource& file = known(source);
    query::Position place = file.positions.position_of(offset);
    if (place.line == 0) place.character += file.lead;
    return place;
}

Json Locator::range(Span span) {
    assert(span.source != nullptr);
    const query::Position start = position(*span.source, span.offset);
    const query::Position end = position(*span.source, span.offset + span.length);
    return Json::from_text(formatted(R"({{"start":{{"line":{},"character":{}}},"end":{{"line":{},"character":{}}}}})",
                                     start.line, start.character, end.line, end.character));
}

const std::string& Locator::uri(const Source& source) {
    std::optional<std::string>& uri = known(source).uri;
    if (uri) return *uri;
    const std::string path = !source.is_standard_library() ? workspace_.editors_path(source.path())
                             : copy_library_               ? copy_library_(source)
                                                           : "";
    return uri.emplace(path.empty() ? "" : uri_of_path(path));
}

Json Locator::location(Span span) {
    return Json::object().set("uri", uri(*span.source)).set("range", range(span));
}

Json Locator::edit(Span span, std::string_view text) {
    return Json::object().set("range", range(span)).set("newText", text);
}

// With a buffer's version, the editor can refuse edits that typing has overtaken.
Json Locator::workspace_edit(std::span<const Span> spans, std::string_view text) {
    Json changes = client_.versioned_edits ? Json::array() : Json::object();
    while (!spans.empty()) {
        const Source& source = *spans.front().source;
        Json edits = Json::array();
        for (; !spans.empty() && uri(*spans.front().source) == uri(source); spans = spans.subspan(1))
            edits.add(edit(spans.front(), text));
        if (client_.versioned_edits) {
            const Buffer* buffer = workspace_.buffer_of(source);
            const Json version = buffer != nullptr ? Json(buffer->version) : Json();
            const Json document = Json::object().set("uri", uri(source)).set("version", version);
            changes.add(Json::object().set("textDocument", document).set("edits", edits));
        } else {
            changes.set(uri(source), edits);
        }
    }
    return Json::object().set(client_.versioned_edits ? "documentChanges" : "changes", changes);
}

void apply_change(std::string& text, const Field& change, query::Encoding encoding) {
    const std::string_view replacement = change["text"].text();
    const Field range = change["range"];
    std::size_t start = 0, end = text.size();
    if (range.exists()) {
        start = offset_in_buffer(text, read_position(range["start"]), encoding);
        end = offset_in_buffer(text, read_position(range["end"]), encoding);
    }
    if (end < start) throw Refusal{ErrorCode::InvalidParams, "a change's range ends before it starts"};
    check_source_size("the changed text", text.size() - (end - start) + replacement.size());
    text.replace(start, end - start, replacement);
}

} // namespace esokit::lsp
