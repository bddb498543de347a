#include "sts/analysis/analyser.hpp"

#include "sts/analysis/checker.hpp"
#include "sts/analysis/resolver.hpp"

#include <cassert>

namespace esokit::sts {

namespace {

// A word takes the role of the first symbol that it may mean.
Analysis::Token token_of(const SyntaxTree& tree, NodeId leaf, const Analysis::Symbol* meaning, bool is_action) {
    const Span span = tree.span(leaf);
    const NodeKind kind = tree.kind(leaf);
    if (kind == NodeKind::Quoted || kind == NodeKind::Error) return {span, Role::Text};
    if (meaning != nullptr) {
        const bool is_predefined =
            meaning->definitions.empty() || meaning->definitions[0].source->is_standard_library();
        return {span, meaning->role, is_predefined};
    }
    if (kind == NodeKind::Word) return {span, is_action ? Role::Function : Role::Text};
    return {span, kind == NodeKind::Number ? Role::Number : Role::Variable};
}

// `references` are this file's.
void add_tokens(Analysis& result, const PartialTree& file, std::span<const Analysis::Reference> references) {
    const SyntaxTree& tree = file.tree;
    auto trivium = file.trivia.begin();
    const auto add_trivia_before = [&](std::size_t offset) {
        for (; trivium != file.trivia.end() && trivium->offset < offset; ++trivium)
            result.tokens.push_back({{tree.source().get(), trivium->offset, trivium->length},
                                     trivium->kind == Lexeme::Comment ? Role::Comment : Role::Bracket});
    };

    auto reference = references.begin();
    for (NodeId expression = SyntaxTree::root, node = expression + 1; node < tree.end(SyntaxTree::root); ++node) {
        const Span span = tree.span(node);
        if (tree.kind(node) == NodeKind::Expression) expression = node;
        if (tree.kind(node) == NodeKind::Expression || tree.is_block(node)) continue;
        if (tree.kind(node) == NodeKind::Error && !span.text().starts_with('"')) continue;

        const Analysis::Symbol* meaning = nullptr;
        if (reference != references.end() && reference->span.offset < span.offset + span.length) {
            assert(reference->span.offset >= span.offset);
            if (!reference->meanings.empty()) meaning = &result.symbols[reference->meanings.front()];
            ++reference;
        }
        add_trivia_before(span.offset);
        result.tokens.push_back(token_of(tree, node, meaning, node == expression + 1));
    }
    add_trivia_before(tree.source()->text().size());
}

void add_calls(Analysis& result, const SyntaxTree& tree) {
    Scanner scanner(tree.source()->text());
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node) {
        if (tree.kind(node) != NodeKind::Expression || !analysis::has_named_action(tree, node)) continue;
        const std::optional<Span> callee = analysis::name_span(tree, node + 1);
        if (!callee) continue;
        const Span written = tree.span(node);
        scanner.move_to(written.offset + written.length);
        Analysis::Call call{Span::between(*written.source, written.offset, scanner.skip_gap()), *callee, {}};
        for (NodeId item = tree.end(node + 1); item < tree.end(node); item = tree.end(item))
            call.arguments.push_back(tree.span(item));
        result.calls.push_back(std::move(call));
    }
}

} // namespace

Analysis analyse(std::span<const SourcePtr> files, Host& host, const Quirks& quirks) {
    analysis::Declarations declarations(files, host, quirks);
    Analysis result;
    analysis::check(declarations, host, result);
    analysis::resolve(declarations, result);

    std::span<const Analysis::Reference> references = result.references;
    for (const analysis::File& file : declarations.files) {
        const SyntaxTree& tree = file.parsed.tree;
        if (result.sources.empty()) result.tree = tree.outline();
        result.sources.push_back(tree.source());
        if (file.is_given) add_tokens(result, file.parsed, references.first(file.mentions.size()));
        references = references.subspan(file.mentions.size());
        add_calls(result, tree);
    }
    result.sources.push_back(declarations.library);
    return result;
}

// A bracket or a sigil starts code, which computes the name or is the function's body.
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) {
    if (analysis.is_definition_at(file, offset)) return true;
    const Analysis::Call* call = analysis.call_at(file, offset);
    if (call == nullptr) return false;
    const std::string_view action = call->callee.text();
    const std::string_view typed = Span::between(file, call->callee.offset, offset).text();
    const std::string_view word = typed.substr(typed.find_last_of(" \t") + 1);
    if (typed.find_first_of("([{") != std::string_view::npos || word.starts_with('$')) return false;
    if (action == "local" || action == "global") return call->argument_at(offset) == 0;
    return action == "function" || action == "enum";
}

} // namespace esokit::sts
