#include "tools/analysis/rename.hpp"

#include "common/host/file_system.hpp"
#include "common/text.hpp"
#include "tools/analysis/queries.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <set>

namespace esokit::query {
namespace {

using SymbolSet = std::set<Analysis::SymbolId>;

std::string place_in_words(Span span) {
    const auto [line, column] = span.source->position(span.offset);
    return formatted("{}:{}:{}", visible(span.source->name()), line, column);
}

bool means_any(const Analysis::Reference& reference, const SymbolSet& symbols) {
    return std::ranges::any_of(reference.meanings, [&](Analysis::SymbolId id) { return symbols.contains(id); });
}

// Symbols that one occurrence may mean must keep one name between them.
SymbolSet symbols_to_rename(const Document& document, const Analysis::Reference* chosen) {
    if (chosen == nullptr) throw usage_error("there is no name here");
    const std::string name = abbreviated(chosen->span.text());
    if (chosen->meanings.empty()) throw usage_error(formatted("`{}` is defined nowhere", name));

    const Analysis& analysis = document.analysis();
    SymbolSet symbols(chosen->meanings.begin(), chosen->meanings.end());
    for (std::size_t known = 0; known != symbols.size();) {
        known = symbols.size();
        for (const Analysis::Reference& reference : analysis.references)
            if (means_any(reference, symbols)) symbols.insert(reference.meanings.begin(), reference.meanings.end());
    }
    for (const Analysis::SymbolId id : symbols) {
        const Analysis::Symbol& symbol = analysis.symbols[id];
        if (!is_predefined(symbol)) continue;
        throw usage_error(formatted("`{}` {} {}, which cannot be renamed", name,
                                    symbols.size() == 1 ? "is" : "may mean",
                                    symbol.definitions.empty() ? "a built-in" : "a name of a standard library"));
    }
    for (const OutlineNode& node : analysis.tree) {
        if (node.kind != "error" || node.span.source == nullptr) continue;
        if (node.span.text().find(chosen->span.text()) != std::string_view::npos)
            throw usage_error(
                formatted("the error at {} may hide a use of `{}`: mend it first", place_in_words(node.span), name));
    }
    return symbols;
}

// The uses inside a standard library are not known, so its top-level names are not offered for the taking.
void refuse_predefined_name(const Document& document, std::string_view name) {
    const bool counts_libraries = document.language().info().preloaded_library.empty() || document.needs_library();
    for (const Analysis::Symbol& symbol : document.analysis().symbols) {
        if (symbol.name != name || symbol.parent || !is_predefined(symbol)) continue;
        if (symbol.definitions.empty())
            throw usage_error(formatted("`{}` is the name of a built-in", abbreviated(name)));
        if (counts_libraries) throw usage_error(formatted("`{}` is a name of a standard library", abbreviated(name)));
    }
}

Document with_edits(const Document& document, const std::vector<Span>& spans, std::string_view name) {
    struct Edited {
        std::string text;
        std::size_t copied = 0;
    };
    std::map<const Source*, Edited> files;
    for (const Span span : spans) {
        Edited& file = files[span.source];
        assert(span.offset >= file.copied);
        file.text.append(span.source->text().substr(file.copied, span.offset - file.copied)).append(name);
        file.copied = span.offset + span.length;
    }
    Program program = document.program();
    HostSettings settings = document.settings();
    const auto imports = std::make_shared<MemoryFiles>(settings.files ? settings.files.get() : &system_files());
    for (auto& [source, file] : files) {
        file.text += source->text().substr(file.copied);
        for (SourcePtr& own : program.files)
            if (own.get() == source) own = std::make_shared<Source>(source->name(), file.text, source->path());
        if (!source->path().empty()) imports->put(source->path(), std::move(file.text));
    }
    settings.files = imports;
    return {std::move(program), std::move(settings), Library::AsOptionsSay};
}

// What each occurrence means, in terms that a change of names leaves alone: a symbol of the program is the first
// occurrence that defines it, and any other is its name.
class Meanings {
public:
    explicit Meanings(const Analysis& analysis) : analysis_(analysis), first_definitions_(analysis.symbols.size()) {
        for (std::size_t index = analysis.references.size(); index-- > 0;)
            if (analysis.references[index].is_definition)
                for (const Analysis::SymbolId id : analysis.references[index].meanings)
                    first_definitions_[id] = index + 1;
    }

    std::set<std::pair<std::size_t, std::string_view>> of(std::size_t reference) const {
        std::set<std::pair<std::size_t, std::string_view>> meanings;
        for (const Analysis::SymbolId id : analysis_.references[reference].meanings) {
            const Analysis::Symbol& symbol = analysis_.symbols[id];
            meanings.emplace(first_definitions_[id], is_predefined(symbol) ? std::string_view(symbol.name) : "");
        }
        return meanings;
    }

private:
    const Analysis& analysis_;
    std::vector<std::size_t> first_definitions_; // By symbol; 0 for none.
};

void require_same_meaning(const Analysis& before, const Analysis& after, std::string_view name) {
    const auto is_error = [](const Analysis::Finding& finding) {
        return finding.diagnostic.severity == Severity::Error;
    };
    if (std::ranges::count_if(after.findings, is_error) > std::ranges::count_if(before.findings, is_error)) {
        const auto is_new = [&](const Analysis::Finding& finding) {
            const auto is_same = [&](const Analysis::Finding& old) {
                return old.diagnostic.message == finding.diagnostic.message;
            };
            return is_error(finding) && std::ranges::none_of(before.findings, is_same);
        };
        const auto found = std::ranges::find_if(after.findings, is_new);
        throw usage_error(formatted("the name `{}` would cause an error{}", abbreviated(name),
                                    found == after.findings.end() ? "" : ": " + found->diagnostic.message));
    }
    if (after.references.size() != before.references.size())
        throw usage_error(formatted("with the name `{}`, the program would be read differently", abbreviated(name)));

    const Meanings old_meanings(before), new_meanings(after);
    for (std::size_t index = 0; index < before.references.size(); ++index) {
        if (old_meanings.of(index) == new_meanings.of(index)) continue;
        const Span span = before.references[index].span;
        throw usage_error(formatted("`{}` is taken: the rename would change what `{}` means at {}", abbreviated(name),
                                    abbreviated(span.text()), place_in_words(span)));
    }
}

} // namespace

Span name_to_rename(const Document& document, std::size_t offset) {
    const Analysis::Reference* chosen = reference_at(document, offset);
    symbols_to_rename(document, chosen);
    return chosen->span;
}

std::vector<Span> rename(const Document& document, std::size_t offset, std::string_view name, const Source* source) {
    const Analysis& analysis = document.analysis();
    const Analysis::Reference* chosen = reference_at(document, offset, source);
    const SymbolSet symbols = symbols_to_rename(document, chosen);
    if (name == chosen->span.text()) return {};
    if (name.empty() || name.find_first_of("\r\n") != std::string_view::npos)
        throw usage_error("a name cannot be empty or hold a line end");
    for (const Analysis::SymbolId id : symbols)
        if (auto objection = document.language().objection_to_name(analysis.symbols[id], name))
            throw usage_error(std::move(*objection));
    if (std::ranges::any_of(symbols, [&](Analysis::SymbolId id) { return !analysis.symbols[id].parent; }))
        refuse_predefined_name(document, name);

    std::vector<Span> spans;
    for (const Analysis::Reference& reference : analysis.references)
        if (means_any(reference, symbols) && (spans.empty() || spans.back() != reference.span))
            spans.push_back(reference.span);
    require_same_meaning(analysis, with_edits(document, spans, name).analysis(), name);
    return spans;
}

} // namespace esokit::query
