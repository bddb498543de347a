#pragma once

#include "tools/analysis/document.hpp"

#include <optional>
#include <string>
#include <vector>

// `offset` is a cursor in the document's file, in bytes. A cursor just after a name is still on it. What these give
// points into the document.
namespace esokit::query {

using Symbols = std::vector<const Analysis::Symbol*>;

// Null if the cursor is on no name. `source` is for a cursor in one of the imports.
const Analysis::Reference* reference_at(const Document& document, std::size_t offset, const Source* source = nullptr);

// Its signature, or else its name.
const std::string& heading_of(const Analysis::Symbol& symbol);

struct Hover {
    Span span;
    Symbols symbols;         // All that the name may mean, but no two that read alike.
    std::string explanation; // Plain text. May be empty.
};
std::optional<Hover> hover(const Document& document, std::size_t offset);

struct Completions {
    Span replaced;   // What has been typed of the name; it ends at the cursor.
    Symbols symbols; // Those in sight that start with it, each name once, innermost first.
};
// There are none where a name is being declared.
Completions completions(const Document& document, std::size_t offset);

struct SignatureHelp {
    Symbols symbols;      // Not empty; each has a signature.
    std::size_t argument; // The one at the cursor, from 0. It may lie past the last parameter.
};
std::optional<SignatureHelp> signature_help(const Document& document, std::size_t offset);
// Where each of its parameters stands in a symbol's signature, as offset and size in bytes.
std::vector<std::pair<std::size_t, std::size_t>> parameter_places(const Analysis::Symbol& symbol);

// Every definition that the name may mean, in any file.
std::vector<Span> definitions(const Document& document, std::size_t offset);
// Every name in the file and its imports that shares a meaning with this one, definitions included.
std::vector<const Analysis::Reference*> references(const Document& document, std::size_t offset,
                                                   const Source* source = nullptr);

struct OutlineEntry {
    const Analysis::Symbol* symbol;
    Span name;
    Span extent;       // It holds the name.
    std::size_t depth; // From 0. An entry belongs to the last one before it that is less deep.
};
// What the file defines, but for parameters, in the order of its text.
std::vector<OutlineEntry> outline(const Document& document);

} // namespace esokit::query
