#include "driver/lsp/features.hpp"

#include <algorithm>

namespace esokit::lsp {
namespace {

constexpr std::string_view token_types[] = {"comment",  "keyword",   "operator", "number",   "string",
                                            "variable", "parameter", "function", "property", "type"};
constexpr unsigned declaration_modifier = 1, default_library_modifier = 2;

std::size_t token_type(Role role) {
    switch (role) {
    case Role::Comment: return 0;
    case Role::Keyword: return 1;
    case Role::Operator:
    case Role::Bracket: return 2;
    case Role::Number: return 3;
    case Role::Text: return 4;
    case Role::Variable: return 5;
    case Role::Parameter: return 6;
    case Role::Function: return 7;
    case Role::Member: return 8;
    case Role::Type: return 9;
    }
    return 0;
}

// Where each ends, in order: a token may hold a sigil before the name.
std::vector<std::size_t> ends_of_definitions(const query::Document& document) {
    std::vector<std::size_t> ends;
    for (const Analysis::Reference& reference : document.analysis().references)
        if (reference.is_definition && reference.span.source == &document.file())
            ends.push_back(reference.span.offset + reference.span.length);
    return ends;
}

} // namespace

Json semantic_tokens_legend() {
    Json types = Json::array();
    for (const std::string_view type : token_types) types.add(type);
    return Json::object()
        .set("tokenTypes", types)
        .set("tokenModifiers", Json::array().add("declaration").add("defaultLibrary"));
}

// Five numbers a token, each position relative to the one before. No token may span lines.
Json answer_semantic_tokens(const Request& request) {
    const Source& file = request.document.file();
    const Field range = request.params["range"];
    const std::size_t first = range.exists() ? request.locator.offset(file, range["start"]) : 0;
    const std::size_t last = range.exists() ? request.locator.offset(file, range["end"]) : file.text().size();
    const std::vector<std::size_t> definitions = ends_of_definitions(request.document);

    Json data = Json::array();
    query::Position previous;
    for (const Analysis::Token& token : request.document.analysis().tokens) {
        const std::size_t end = token.span.offset + token.span.length;
        if (token.span.source != &file || end <= first || token.span.offset >= last) continue;
        const unsigned modifiers = (std::ranges::binary_search(definitions, end) ? declaration_modifier : 0) |
                                   (token.is_predefined ? default_library_modifier : 0);
        for (std::size_t start = token.span.offset; start < end;) {
            std::string_view piece = file.text().substr(start, end - start);
            piece = piece.substr(0, piece.find('\n'));
            const query::Position place = request.locator.position(file, start);
            start += piece.size() + 1;
            if (piece.empty()) continue;
            data.add(place.line - previous.line)
                .add(place.character - (place.line == previous.line ? previous.character : 0));
            data.add(query::count_units(piece, request.client.encoding)).add(token_type(token.role)).add(modifiers);
            previous = place;
        }
    }
    return Json::object().set("data", data);
}

} // namespace esokit::lsp
