#include "tools/printing/formatting.hpp"

#include "driver/lsp/features.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::lsp {
namespace {

Span span_of_line(const Source& file, std::size_t number) {
    const std::string_view line = file.line(number);
    const std::size_t start = line.data() - file.text().data();
    return Span::between(file, start, start + line.size());
}

Span indent_of_line(Span line) {
    const std::size_t size = std::min<std::size_t>(line.text().find_first_not_of(" \t"), line.length);
    return Span::between(*line.source, line.offset, line.offset + size);
}

std::string indent_following(const Language& language, std::string_view lines) {
    std::string indent;
    for (std::size_t level = language.indent_after(lines); level > 0; --level) indent += language.info().indent;
    return indent;
}

std::string indent_at(const query::Document& document, Span line) {
    return indent_following(document.language(), document.file().text().substr(0, line.offset));
}

// If the line starts with a bracket or a keyword that closes a block, the indent around that block.
std::optional<std::string> indent_of_closer(const query::Document& document, Span line) {
    const std::size_t start = std::size_t{line.offset} + indent_of_line(line).length;
    const auto& tokens = document.analysis().tokens;
    const auto first = std::ranges::find_if(tokens, [&](const Analysis::Token& token) {
        return token.span.offset == start && (token.role == Role::Keyword || token.role == Role::Bracket);
    });
    if (first == tokens.end()) return std::nullopt;
    const std::string inner = indent_at(document, line);
    const std::string outer =
        indent_following(document.language(),
                         formatted("{}{}{}", document.file().text().substr(0, line.offset), inner, first->span.text()));
    return outer.size() < inner.size() ? std::optional(outer) : std::nullopt;
}

void dedent_closer(Json& edits, const Request& request, Span line) {
    const std::optional<std::string> wanted = indent_of_closer(request.document, line);
    const Span present = indent_of_line(line);
    if (wanted && wanted->size() < present.length) edits.add(request.locator.edit(present, *wanted));
}

} // namespace

// The formatter keeps the lines, so each that changes is one edit, and the editor's marks stay where they are.
Json answer_formatting(const Request& request) {
    const Source& file = request.document.file();
    const Source tidy(file.name(), format_file(request.document.language(), file.name(), request.buffer.text,
                                               request.document.program().options.quirks));
    assert(tidy.line_count() <= file.line_count());
    Json edits = Json::array();
    for (std::size_t number = 1; number <= file.line_count(); ++number) {
        const std::string_view line = number <= tidy.line_count() ? tidy.line(number) : "";
        if (line != file.line(number)) edits.add(request.locator.edit(span_of_line(file, number), line));
    }
    return edits;
}

// After Enter, the new line gets the indent that the lines above call for. Text that is on it was carried there and
// stays as it is, unless the client asks otherwise. The line that was left loses its indent if it holds nothing else.
// It may also be a closer whose own edit came too late.
Json answer_indent(const Request& request) {
    const Source& file = request.document.file();
    const std::size_t number = file.line_number(request.cursor());
    const Span line = span_of_line(file, number);
    Json edits = Json::array();
    if (const Field typed = request.params["ch"]; typed.exists() && typed.text() != "\n") {
        dedent_closer(edits, request, line);
        return edits;
    }
    const std::string indent = indent_at(request.document, line);
    if (number > 1) {
        const Span above = span_of_line(file, number - 1);
        if (!indent.empty() && above.text() == indent) edits.add(request.locator.edit(above, ""));
        dedent_closer(edits, request, above);
    }
    const Span present = indent_of_line(line);
    if (present != line && !request.params["options"]["esokit.reindent"].is_true()) return edits;
    const std::string wanted = indent_of_closer(request.document, line).value_or(indent);
    if (present.text() != wanted) edits.add(request.locator.edit(present, wanted));
    return edits;
}

} // namespace esokit::lsp
