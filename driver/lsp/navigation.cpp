#include "common/text.hpp"
#include "driver/lsp/features.hpp"
#include "tools/analysis/queries.hpp"
#include "tools/analysis/rename.hpp"

#include <cassert>
#include <set>

namespace esokit::lsp {
namespace {

// The name under the cursor, as one program sees it.
struct Cursor {
    const query::Document* document;
    const Source* source;
    std::size_t offset;
};

// The document knows its imports, but not the files that import the name's definition. Those are kept in `others`.
std::vector<Cursor> cursors_in_all_programs(const Request& request, std::deque<query::Document>& others) {
    const std::size_t offset = request.cursor();
    std::vector<Cursor> cursors{{&request.document, &request.document.file(), offset}};
    std::vector<Span> definitions = query::definitions(request.document, offset);
    std::erase_if(definitions, [](Span span) { return span.source->is_standard_library(); });
    // The files of such a program are joined on the command line, not by imports.
    if (definitions.empty() || request.document.language().info().extra_words == ExtraWords::MoreFiles) return cursors;

    others = request.workspace.others_that_mention(request.buffer, definitions.front().text());
    for (const query::Document& other : others) {
        std::set<const Analysis::Symbol*> seen;
        for (const Span definition : definitions) {
            const Source* source = source_at(other.analysis(), definition.source->path());
            const Analysis::Reference* found =
                source == nullptr ? nullptr : query::reference_at(other, definition.offset, source);
            if (found != nullptr && !found->meanings.empty() &&
                seen.insert(&other.analysis().symbols[found->meanings.front()]).second)
                cursors.push_back({&other, source, definition.offset});
        }
    }
    return cursors;
}

// Spans by their file's URI and their offset, each once although several programs found it.
using SpansByUri = std::map<std::string, std::map<std::uint32_t, Span>>;

void add_span(SpansByUri& spans, Span span, Locator& locator) {
    if (const std::string& uri = locator.uri(*span.source); !uri.empty()) spans[uri].emplace(span.offset, span);
}

Json locations_of(const SpansByUri& spans, Locator& locator) {
    Json locations = Json::array();
    for (const auto& file : spans)
        for (const auto& entry : file.second) locations.add(locator.location(entry.second));
    return locations;
}

// The protocol's SymbolKind.
int symbol_kind(const Analysis::Symbol& symbol) {
    if (symbol.role == Role::Member) return symbol.signature.find('(') != std::string::npos ? 6 : 8;
    if (symbol.role == Role::Type) return 5;
    return symbol.role == Role::Function ? 12 : 13;
}

// The protocol forbids a name that is empty or all white space, as Unicode or JavaScript counts that.
std::string symbol_name(const Analysis::Symbol& symbol) {
    constexpr std::u32string_view other_spaces = U"\x85\xA0\u1680\u2028\u2029\u202F\u205F\u3000\uFEFF";
    for (std::string_view rest = symbol.name; !rest.empty();) {
        const auto [code, size] = decode_utf8(rest);
        const bool is_space =
            code <= ' ' || (code >= 0x2000 && code <= 0x200A) || other_spaces.find(code) != std::u32string_view::npos;
        if (!is_space) return symbol.name;
        rest.remove_prefix(size);
    }
    return formatted("\"{}\"", visible(symbol.name));
}

// Takes the entries of one depth, with all below them, off the front.
Json nested_symbols(std::span<const query::OutlineEntry>& entries, std::size_t depth, Locator& locator) {
    constexpr std::size_t deepest = 30; // Clients' JSON parsers have limits. What lies deeper is listed at this depth.
    Json symbols = Json::array();
    while (!entries.empty() && entries.front().depth >= depth) {
        const query::OutlineEntry& entry = entries.front();
        entries = entries.subspan(1);
        Json symbol = Json::object();
        symbol.set("name", symbol_name(*entry.symbol)).set("kind", symbol_kind(*entry.symbol));
        if (!entry.symbol->signature.empty()) symbol.set("detail", entry.symbol->signature);
        symbol.set("range", locator.range(entry.extent)).set("selectionRange", locator.range(entry.name));
        if (depth < deepest) symbol.set("children", nested_symbols(entries, depth + 1, locator));
        symbols.add(symbol);
    }
    return symbols;
}

} // namespace

Json answer_definition(const Request& request) {
    SpansByUri spans;
    for (const Span span : query::definitions(request.document, request.cursor()))
        add_span(spans, span, request.locator);
    return locations_of(spans, request.locator);
}

Json answer_references(const Request& request) {
    const bool with_definitions = request.params["context"]["includeDeclaration"].is_true();
    std::deque<query::Document> others;
    SpansByUri spans;
    for (const Cursor& cursor : cursors_in_all_programs(request, others))
        for (const Analysis::Reference* reference : query::references(*cursor.document, cursor.offset, cursor.source))
            if (with_definitions || !reference->is_definition) add_span(spans, reference->span, request.locator);
    // Those in a standard library are no references.
    if (with_definitions)
        for (const Span span : query::definitions(request.document, request.cursor()))
            add_span(spans, span, request.locator);
    return locations_of(spans, request.locator);
}

Json answer_highlights(const Request& request) {
    constexpr int read = 2, write = 3;
    Json highlights = Json::array();
    for (const Analysis::Reference* reference : query::references(request.document, request.cursor()))
        if (reference->span.source == &request.document.file())
            highlights.add(Json::object()
                               .set("range", request.locator.range(reference->span))
                               .set("kind", reference->is_definition ? write : read));
    return highlights;
}

Json answer_symbols(const Request& request) {
    const std::vector<query::OutlineEntry> outline = query::outline(request.document);
    std::span<const query::OutlineEntry> entries = outline;
    if (request.client.nested_symbols) return nested_symbols(entries, 0, request.locator);

    Json symbols = Json::array();
    std::vector<const Analysis::Symbol*> containers;
    for (const query::OutlineEntry& entry : entries) {
        assert(entry.depth <= containers.size());
        containers.resize(entry.depth);
        Json symbol = Json::object();
        symbol.set("name", symbol_name(*entry.symbol)).set("kind", symbol_kind(*entry.symbol));
        symbol.set("location", request.locator.location(entry.extent));
        if (!containers.empty()) symbol.set("containerName", symbol_name(*containers.back()));
        symbols.add(symbol);
        containers.push_back(entry.symbol);
    }
    return symbols;
}

Json answer_prepare_rename(const Request& request) {
    const std::size_t offset = request.cursor();
    if (query::reference_at(request.document, offset) == nullptr) return {};
    const Span name = query::name_to_rename(request.document, offset);
    return Json::object().set("range", request.locator.range(name)).set("placeholder", name.text());
}

Json answer_rename(const Request& request) {
    const std::string_view name = request.params["newName"].text();
    std::deque<query::Document> others;
    SpansByUri spans;
    for (const Cursor& cursor : cursors_in_all_programs(request, others))
        for (const Span span : query::rename(*cursor.document, cursor.offset, name, cursor.source))
            add_span(spans, span, request.locator);

    std::vector<Span> replaced;
    for (const auto& file : spans)
        for (const auto& entry : file.second) replaced.push_back(entry.second);
    return request.locator.workspace_edit(replaced, name);
}

} // namespace esokit::lsp
