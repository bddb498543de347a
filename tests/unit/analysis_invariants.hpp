#pragma once

#include "common/analysis.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

namespace esokit::testing {

// In Shtriped, a comment in brackets may stand inside a name.
inline bool spells(std::string_view text, std::string_view name) {
    const std::size_t comment = text.find('[');
    if (text == name || comment == std::string_view::npos) return text == name;
    return name.starts_with(text.substr(0, comment)) && name.back() == text.back();
}

// What every front end promises of the analysis of one file, however broken. Gives a promise that is not kept, if any.
inline std::string_view broken_promise(const Analysis& analysis) {
    const Source* const file = analysis.sources.front().get();
    const auto end_of = [](Span span) { return std::size_t{span.offset} + span.length; };
    const auto is_inside = [&](Span span) { return span.source == file && end_of(span) <= file->text().size(); };

    std::size_t at = 0;
    for (const Analysis::Token& token : analysis.tokens) {
        if (!is_inside(token.span) || token.span.offset < at || token.span.length == 0) return "tokens are in order";
        at = end_of(token.span);
    }
    at = 0;
    for (const Analysis::Finding& finding : analysis.findings) {
        if (finding.span.source != file) continue;
        if (!is_inside(finding.span) || finding.span.offset < at) return "findings are in order";
        at = finding.span.offset;
        for (const Analysis::Fix& fix : finding.fixes)
            if (!is_inside(fix.span)) return "a fix is in its file";
    }
    at = 0;
    for (const Analysis::Reference& reference : analysis.references) {
        if (reference.span.source != file) continue;
        if (!is_inside(reference.span) || reference.span.offset < at) return "references are in order";
        at = end_of(reference.span);
        for (const Analysis::SymbolId meaning : reference.meanings)
            if (!spells(reference.span.text(), analysis.symbols.at(meaning).name))
                return "a reference spells its symbols";
        const auto lists_it = [&](Analysis::SymbolId meaning) {
            return std::ranges::count(analysis.symbols[meaning].definitions, reference.span) == 1;
        };
        if (reference.is_definition && std::ranges::none_of(reference.meanings, lists_it))
            return "a symbol lists its definitions";
    }
    for (const Analysis::Call& call : analysis.calls) {
        if (call.span.source != file) continue;
        if (std::ranges::count(analysis.references, call.callee, &Analysis::Reference::span) != 1)
            return "a callee is a reference";
        if (!is_inside(call.span) || (!call.arguments.empty() && end_of(call.arguments.back()) > end_of(call.span)))
            return "a call holds its arguments";
    }
    std::vector<Span> around;
    for (const OutlineNode& node : analysis.tree) {
        if (node.depth > around.size() || !is_inside(node.span)) return "the tree is in preorder";
        around.resize(node.depth);
        if (!around.empty() && node.span.offset < around.back().offset) return "a node starts before its children";
        around.push_back(node.span);
    }
    return {};
}

} // namespace esokit::testing
