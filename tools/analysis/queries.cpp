#include "tools/analysis/queries.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_set>

namespace esokit::query {
namespace {

std::size_t end_of(Span span) {
    return std::size_t{span.offset} + span.length;
}

// The one that holds this byte.
const Analysis::Token* token_at(const Document& document, std::size_t offset) {
    for (const Analysis::Token& token : document.analysis().tokens)
        if (touches(token.span, document.file(), offset) && offset < end_of(token.span)) return &token;
    return nullptr;
}

Symbols distinct_meanings(const Analysis& analysis, const Analysis::Reference& reference) {
    Symbols symbols;
    std::unordered_set<std::string> seen;
    for (const Analysis::SymbolId id : reference.meanings) {
        assert(id < analysis.symbols.size());
        const Analysis::Symbol& symbol = analysis.symbols[id];
        if (seen.insert(heading_of(symbol) + '\n' + symbol.description).second) symbols.push_back(&symbol);
    }
    return symbols;
}

// It is read as a word, but a name is about to follow.
bool is_lone_sigil(const Document& document, Span span) {
    return span.length > 0 && span.text() == document.language().info().sigil;
}

bool is_in_prose(const Document& document, std::size_t offset) {
    const Analysis::Token* token = offset == 0 ? nullptr : token_at(document, offset - 1);
    return token != nullptr &&
           (token->role == Role::Comment || (token->role == Role::Text && !is_lone_sigil(document, token->span)));
}

// Innermost first. A name that is being defined at the cursor does not complete itself.
Symbols symbols_in_sight(const Document& document, std::size_t offset, std::optional<Analysis::SymbolId> owner) {
    Symbols symbols;
    for (const Analysis::Symbol& symbol : document.analysis().symbols) {
        const bool is_member = symbol.role == Role::Member;
        const bool is_visible = owner ? is_member && symbol.parent == owner
                                : symbol.visibility.source == nullptr
                                    ? !is_member
                                    : touches(symbol.visibility, document.file(), offset);
        const bool is_being_typed =
            symbol.definitions.size() == 1 && touches(symbol.definitions[0], document.file(), offset);
        const bool is_one_word = !symbol.name.empty() && symbol.name.find_first_of(" \t\n") == std::string::npos;
        if (is_visible && is_one_word && !is_being_typed) symbols.push_back(&symbol);
    }
    std::ranges::stable_sort(symbols, {}, [](const Analysis::Symbol* symbol) {
        const std::uint32_t reach = symbol->visibility.source != nullptr ? symbol->visibility.length : UINT32_MAX;
        return std::pair(is_predefined(*symbol), reach);
    });
    return symbols;
}

// Where variables have a sigil, they stand only after it, and built-in functions never do.
void drop_wrongly_marked(Symbols& symbols, const Document& document, std::size_t start) {
    const std::string_view sigil = document.language().info().sigil;
    if (sigil.empty()) return;
    const bool has_sigil = document.file().text().substr(0, start).ends_with(sigil);
    std::erase_if(symbols, [&](const Analysis::Symbol* symbol) {
        const bool is_variable = symbol->role == Role::Variable || symbol->role == Role::Parameter;
        return has_sigil ? !is_variable && symbol->definitions.empty() : is_variable;
    });
}

Symbols starting_with(std::string_view prefix, const Symbols& symbols) {
    Symbols matches;
    std::unordered_set<std::string_view> names;
    for (const Analysis::Symbol* symbol : symbols)
        if (symbol->name.starts_with(prefix) && names.insert(symbol->name).second) matches.push_back(symbol);
    return matches;
}

} // namespace

// Where two names meet, the cursor is on the second.
const Analysis::Reference* reference_at(const Document& document, std::size_t offset, const Source* source) {
    const Analysis::Reference* found = nullptr;
    const Source& file = source != nullptr ? *source : document.file();
    const std::string_view sigil = document.language().info().sigil;
    const bool is_on_sigil = file.text().substr(std::min(offset, file.text().size())).starts_with(sigil);
    for (const Analysis::Reference& reference : document.analysis().references) {
        if (is_on_sigil && reference.span.source == &file && reference.span.offset == offset + sigil.size())
            return &reference;
        if (!touches(reference.span, file, offset)) continue;
        if (offset < end_of(reference.span)) return &reference;
        found = &reference;
    }
    return found;
}

const std::string& heading_of(const Analysis::Symbol& symbol) {
    return symbol.signature.empty() ? symbol.name : symbol.signature;
}

std::optional<Hover> hover(const Document& document, std::size_t offset) {
    const Source& file = document.file();
    offset = std::min(offset, file.text().size());
    Hover result{.explanation = document.language().explain(document.analysis(), file, offset)};
    const Analysis::Reference* reference = reference_at(document, offset);
    if (reference != nullptr && (offset < end_of(reference->span) || result.explanation.empty())) {
        result.span = reference->span;
        result.symbols = distinct_meanings(document.analysis(), *reference);
    } else {
        const Analysis::Token* token = token_at(document, offset);
        result.span = token != nullptr ? token->span : Span::between(file, offset, offset);
    }
    if (result.symbols.empty() && result.explanation.empty()) return std::nullopt;
    return result;
}

// A half-written line may give no reference. Then the name is the longest end of the word that starts after
// punctuation and that some name starts with.
Completions completions(const Document& document, std::size_t offset) {
    constexpr std::size_t longest_name = 200;
    const Source& file = document.file();
    offset = std::min(offset, file.text().size());
    if (document.language().is_declaring(document.analysis(), file, offset))
        return {Span::between(file, offset, offset), {}};
    const Analysis::Reference* reference = reference_at(document, offset);
    if (reference != nullptr && is_lone_sigil(document, reference->span)) reference = nullptr;
    const Symbols visible = symbols_in_sight(document, offset, reference != nullptr ? reference->owner : std::nullopt);
    const auto from = [&](std::size_t start) {
        const Span typed = Span::between(file, start, offset);
        Symbols symbols = visible;
        drop_wrongly_marked(symbols, document, start);
        return Completions{typed, starting_with(typed.text(), symbols)};
    };
    if (reference != nullptr) return from(std::min<std::size_t>(reference->span.offset, offset));
    if (is_in_prose(document, offset)) return {Span::between(file, offset, offset), {}};

    const std::string_view before = file.text().substr(0, offset);
    std::size_t start = std::max(before.find_last_of(" \t\n") + 1, offset - std::min(offset, longest_name));
    for (;;) {
        Completions found = from(start);
        const std::size_t separator = before.find_first_of("[]{}()$&,;.|-=", start);
        if (!found.symbols.empty() || separator == std::string_view::npos) return found;
        start = separator + 1;
    }
}

std::optional<SignatureHelp> signature_help(const Document& document, std::size_t offset) {
    const Analysis::Call* call = document.analysis().call_at(document.file(), offset);
    const Analysis::Reference* callee = call == nullptr ? nullptr : reference_at(document, call->callee.offset);
    if (callee == nullptr) return std::nullopt;

    SignatureHelp help{distinct_meanings(document.analysis(), *callee), call->argument_at(offset)};
    std::erase_if(help.symbols, [](const Analysis::Symbol* symbol) { return symbol->signature.empty(); });
    if (help.symbols.empty()) return std::nullopt;
    return help;
}

// A short parameter may also be a part of the name, or of a word between the parameters.
std::vector<std::pair<std::size_t, std::size_t>> parameter_places(const Analysis::Symbol& symbol) {
    const std::string_view signature = symbol.signature;
    const auto is_edge = [&](std::size_t index) {
        return index >= signature.size() ||
               std::string_view(" ()[]{}|,.$").find(signature[index]) != std::string_view::npos;
    };
    const auto find_word = [&](std::string_view word, std::size_t from) {
        for (std::size_t at = signature.find(word, from); at != std::string_view::npos;
             at = signature.find(word, at + 1))
            if (is_edge(at - 1) && is_edge(at + word.size())) return at;
        return signature.find(word, from);
    };
    std::vector<std::pair<std::size_t, std::size_t>> places;
    const std::size_t name = find_word(symbol.name, 0);
    std::size_t from = name == std::string_view::npos ? 0 : name + symbol.name.size();
    for (const std::string& parameter : symbol.parameters) {
        const std::size_t at = find_word(parameter, from);
        if (at == std::string_view::npos) break;
        places.emplace_back(at, parameter.size());
        from = at + parameter.size();
    }
    return places;
}

std::vector<Span> definitions(const Document& document, std::size_t offset) {
    std::vector<Span> spans;
    if (const Analysis::Reference* reference = reference_at(document, offset)) {
        for (const Analysis::SymbolId id : reference->meanings) {
            const std::vector<Span>& own = document.analysis().symbols[id].definitions;
            spans.insert(spans.end(), own.begin(), own.end());
        }
    }
    std::ranges::sort(spans, {},
                      [](Span span) { return std::pair(std::string_view(span.source->name()), span.offset); });
    spans.erase(std::unique(spans.begin(), spans.end()), spans.end());
    return spans;
}

std::vector<const Analysis::Reference*> references(const Document& document, std::size_t offset, const Source* source) {
    std::vector<const Analysis::Reference*> found;
    const Analysis::Reference* chosen = reference_at(document, offset, source);
    if (chosen == nullptr) return found;
    const std::unordered_set<Analysis::SymbolId> meanings(chosen->meanings.begin(), chosen->meanings.end());
    const auto is_shared = [&](Analysis::SymbolId id) { return meanings.contains(id); };
    for (const Analysis::Reference& reference : document.analysis().references)
        if (&reference == chosen || std::ranges::any_of(reference.meanings, is_shared)) found.push_back(&reference);
    return found;
}

std::vector<OutlineEntry> outline(const Document& document) {
    const Source& file = document.file();
    std::vector<OutlineEntry> entries;
    for (const Analysis::Symbol& symbol : document.analysis().symbols) {
        const auto name = std::ranges::find(symbol.definitions, &file, &Span::source);
        if (symbol.role == Role::Parameter || name == symbol.definitions.end()) continue;
        const bool holds_name = touches(symbol.extent, file, name->offset) && end_of(*name) <= end_of(symbol.extent);
        entries.push_back({&symbol, *name, holds_name ? symbol.extent : *name, 0});
    }
    std::ranges::stable_sort(entries, {}, [](const OutlineEntry& entry) { return entry.name.offset; });

    std::vector<std::size_t> open_ends;
    for (OutlineEntry& entry : entries) {
        while (!open_ends.empty() && open_ends.back() < end_of(entry.extent)) open_ends.pop_back();
        entry.depth = open_ends.size();
        open_ends.push_back(end_of(entry.extent));
    }
    return entries;
}

} // namespace esokit::query
