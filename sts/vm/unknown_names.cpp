// What to say when a name has no meaning.

#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/analysis/habits.hpp"
#include "sts/analysis/vocabulary.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/syntax/parser.hpp"
#include "sts/vm/evaluator.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

// The expression in which this block is a parameter of `function`.
std::optional<NodeId> function_with_parameter(const SyntaxTree& tree, NodeId block) {
    if (block == SyntaxTree::root || !tree.is_block(block)) return std::nullopt;
    NodeId parent = block - 1;
    while (tree.end(parent) <= block) --parent;
    const bool is_parameter =
        tree.written(parent + 1) == "function" && block != parent + 2 && tree.end(block) != tree.end(parent);
    return is_parameter ? std::optional(parent) : std::nullopt;
}

// The command still runs, as in the original interpreter. Each gets one warning.
void warn_if_futile(Host& host, const SyntaxTree& tree, NodeId node, std::string_view name,
                    std::vector<std::string>& warned) {
    if (tree.kind(node) != NodeKind::Expression || !is_futile_command(tree, node, name)) return;
    const std::string_view command = name.substr(0, name.find('='));
    if (std::ranges::find(warned, command) != warned.end()) return;
    warned.emplace_back(command);
    host.warn(warning(describe_futile_command(LinkedTree(tree), node, name).text, tree.span(node + 1)));
}

} // namespace

// What the author probably meant, to follow a message. Empty if there is no telling.
std::string Evaluator::guess_at(const Symbol& symbol, bool is_action) const {
    if (is_action && !symbol.is_bound() && is_library_name(symbol.name)) return "; it needs `import stdlib.sts`";
    if (is_action && !frames_.empty() && unit().script->tree.kind(ip_->node) == NodeKind::Expression)
        if (const std::optional<Advice> advice =
                advice_on_action(LinkedTree(unit().script->tree), ip_->node, symbol.name))
            return "; " + advice->text;
    if (symbol.is_bound()) return "";
    std::vector<std::string> candidates = origin_ != nullptr ? origin_->names() : names();
    std::erase_if(candidates, [&](const std::string& known) { return known.starts_with('$') == is_action; });
    const std::optional<std::string> nearest =
        nearest_name(std::string(is_action ? "" : "$").append(symbol.name), candidates);
    return nearest ? formatted("; did you mean `{}`?", abbreviated(*nearest)) : "";
}

void Evaluator::add_notes_on(Diagnostic& diagnostic, const Symbol& symbol) {
    if (symbol.is_bound())
        diagnostic.notes.push_back(
            {formatted("`${}` holds {} here", abbreviated(symbol.name), describe(symbol.cell->value.type()))});
    note_lookalike(diagnostic, symbol.name);
}

Diagnostic Evaluator::unknown_name(const Symbol& symbol, bool is_action) const {
    Diagnostic diagnostic;
    diagnostic.message =
        is_action ? formatted("`{}` is not an action, a function or a command", abbreviated(symbol.name))
                  : formatted("the variable `{}` is not defined", abbreviated(std::string("$").append(symbol.name)));
    diagnostic.message += guess_at(symbol, is_action);
    add_notes_on(diagnostic, symbol);
    return diagnostic;
}

// The sandbox cannot ask the shell whether the name is a command, and a mistake is likelier, so that comes first.
void Evaluator::require_shell(const Symbol& symbol) const {
    try {
        host().require(Capability::Shell, symbol.name);
    } catch (const Error& refusal) {
        Diagnostic diagnostic;
        add_notes_on(diagnostic, symbol);
        std::string guess = guess_at(symbol, true);
        if (guess.empty() && origin_ == nullptr && host().refused_action()) guess = ", and --sandbox runs no commands";
        diagnostic.message = formatted("`{}` is not an action or a function{}", abbreviated(symbol.name), guess);
        diagnostic.notes.push_back({formatted("as a command, {}", refusal.what())});
        throw Error(ErrorKind::Runtime, std::move(diagnostic));
    }
    if (!frames_.empty()) warn_if_futile(host(), unit().script->tree, ip_->node, symbol.name, futile_commands_);
}

// `function f (a b) {...}` would run `a`. This is asked before the shell is, since `w` or `file` is a command.
void Evaluator::refuse_bracketed_parameters(NodeId expression) const {
    if (frames_.empty()) return;
    const SyntaxTree& tree = unit().script->tree;
    if (tree.kind(expression) != NodeKind::Expression) return;
    const NodeId block = expression - 1;
    const std::optional<NodeId> definition = function_with_parameter(tree, block);
    if (!definition) return;

    const Vector<NodeId> items = tree.children(*definition);
    std::string plain = formatted("function {}", abbreviated(tree.written(items[1])));
    for (const NodeId item : std::span(items).subspan(2, items.size() - 3)) {
        for (NodeId node = item; node < tree.end(item); ++node) {
            if (tree.is_block(node) || tree.kind(node) == NodeKind::Expression) continue;
            std::string_view word =
                tree.kind(node) == NodeKind::Variable ? tree.variable_name(node) : tree.written(node);
            if (word.ends_with(',')) word.remove_suffix(1);
            plain.append(" ").append(word);
        }
    }
    throw runtime_error(formatted("parameters take no brackets: write `{} {{...}}`", abbreviated(plain)),
                        tree.span(block));
}

} // namespace esokit::sts
