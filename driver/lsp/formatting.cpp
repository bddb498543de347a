#include "tools/printing/formatting.hpp"

#include "driver/lsp/features.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::lsp {
namespace {

Span span_of_line(const Source& file, std::size_t number) {
    const std::string_view line = file.line(number);
    const std::size_t start = line.data() - file.text().data();
    return Span::between(file, start, start + line.size());
}

std::string indent_at(const query::Document& document, std::size_t offset) {
    const Language& language = document.language();
    std::string indent;
    for (std::size_t level = language.indent_after(document.file().text().substr(0, offset)); level > 0; --level)
        indent += language.info().indent;
    return indent;
}

// A bracket or a keyword that stands alone and closes a block goes back to the indent around that block.
void dedent_closer(Json& edits, const Request& request, Span line) {
    const std::size_t end = std::size_t{line.offset} + line.length;
    const std::size_t start = line.offset + std::min<std::size_t>(line.text().find_first_not_of(" \t"), line.length);
    const auto is_whole_line = [&](const Analysis::Token& token) {
        return token.span == Span::between(*line.source, start, end) &&
               (token.role == Role::Keyword || token.role == Role::Bracket);
    };
    if (std::ranges::none_of(request.document.analysis().tokens, is_whole_line)) return;
    const Span present = Span::between(*line.source, line.offset, start);
    const std::string wanted = indent_at(request.document, end);
    if (wanted.size() < present.length && wanted.size() < indent_at(request.document, line.offset).size())
        edits.add(request.locator.edit(present, wanted));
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

// After Enter, the new line gets the indent that the lines above call for, unless text was carried into it. The line
// that was left loses its indent if it holds nothing else. It may also be a closer whose own edit came too late.
Json answer_indent(const Request& request) {
    const Source& file = request.document.file();
    const std::size_t number = file.line_number(request.cursor());
    const Span line = span_of_line(file, number);
    Json edits = Json::array();
    if (const Field typed = request.params["ch"]; typed.exists() && typed.text() != "\n") {
        dedent_closer(edits, request, line);
        return edits;
    }
    const std::string indent = indent_at(request.document, line.offset);
    if (number > 1) {
        const Span above = span_of_line(file, number - 1);
        if (!indent.empty() && above.text() == indent) edits.add(request.locator.edit(above, ""));
        dedent_closer(edits, request, above);
    }
    if (line.text() != indent && without_blanks(line.text()).empty()) edits.add(request.locator.edit(line, indent));
    return edits;
}

} // namespace esokit::lsp
