#include "sts/analysis/liberties.hpp"

#include "sts/analysis/declarations.hpp"
#include "sts/syntax/printer.hpp"

#include <algorithm>

namespace esokit::sts {
namespace analysis {
namespace {

class LibertyFinder {
public:
    LibertyFinder(const Declarations& all, const Quirks& quirks, Liberties& liberties)
        : all_(all), file_(all.files.front()), tree_(file_.parsed.tree), quirks_(quirks), liberties_(liberties) {}

    // Whether the script can use a name that it does not spell out in the usual way.
    bool may_build_names() const {
        const auto is_passed = [&](std::string_view binder) {
            const Name* name = all_.find(binder);
            return name != nullptr && (name->is_value || !name->bindings.empty());
        };
        return all_.has_unread_code || all_.has_computed_names || is_passed("enum") || is_passed("relimport") ||
               std::ranges::any_of(all_.scopes, &Scope::calls_anything) ||
               std::ranges::any_of(all_.files, &LibertyFinder::hides_names);
    }

    void find() {
        keep_library_names();
        keep_possible_commands();
        const Vector<NodeId> statements = tree_.children(SyntaxTree::root);
        for (std::size_t index = 0; index < statements.size(); ++index) {
            const bool is_value_used = index + 1 < statements.size() ? may_read_previous_value(statements[index + 1])
                                                                     : quirks_.exit_with_last_value;
            if (!is_value_used && only_binds(statements[index]))
                liberties_.removable.push_back({tree_.span(statements[index]), defined_name(statements[index])});
        }
    }

private:
    // A name in quotes with escapes has no place to rename, and a list of parameters in brackets is really computed.
    static bool hides_names(const File& file) {
        if (std::ranges::count(file.oddities, File::Oddity::BracketedParameters) > 0) return true;
        const SyntaxTree& tree = file.parsed.tree;
        for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node) {
            if (tree.kind(node) != NodeKind::Expression || !tree.is_string(node + 1)) continue;
            const Vector<NodeId> items = tree.children(node);
            const String action = tree.string(node + 1);
            const std::size_t names = action == "function" || action == "enum"  ? items.size()
                                      : action == "local" || action == "global" ? 2
                                                                                : 1;
            for (const NodeId item : std::span(items).first(std::min(names, items.size()))) {
                const bool is_tested = names == 2 && !tree.is_string(item);
                if (is_tested || (tree.is_string(item) && !name_span(tree, item))) return true;
            }
        }
        return false;
    }

    std::string action_of(NodeId statement) const {
        return tree_.is_string(statement + 1) ? std::string(tree_.string(statement + 1)) : "";
    }
    std::string defined_name(NodeId statement) const { return std::string(tree_.string(statement + 2)); }

    bool only_binds(NodeId statement) const {
        const Vector<NodeId> items = tree_.children(statement);
        if (items.size() < 3 || !tree_.is_string(items[1])) return false;
        const std::string action = action_of(statement);
        const auto is_literal = [&](NodeId item) {
            return tree_.is_string(item) || tree_.kind(item) == NodeKind::Number;
        };
        if (action == "function")
            return tree_.is_block(items.back()) && std::all_of(items.begin(), items.end() - 1, is_literal);
        return (action == "local" || action == "global") && is_literal(items[2]);
    }

    // `else`, `elseif` and an empty block read it, unless a statement before them in their block has set it anew.
    bool may_read_previous_value(NodeId statement) const {
        if (only_binds(statement)) return false;
        for (NodeId node = statement; node < tree_.end(statement); ++node) {
            if (tree_.is_block(node) && tree_.end(node) == node + 1) return true;
            if (node != statement && (tree_.kind(node) != NodeKind::Expression || !tree_.is_block(node - 1))) continue;
            const std::string action = action_of(node);
            if (action == "else" || action == "elseif" || (action.ends_with("import") && all_.files.size() > 1))
                return true;
        }
        return false;
    }

    // The library binds its functions in whichever scope imports it. And scope is dynamic, so their variables could
    // meet the script's.
    void keep_library_names() {
        if (!all_.imports_library) return;
        for (const Name& name : all_.names)
            if (name.library != nullptr) liberties_.kept_names.emplace(name.text);
        const SyntaxTree library = parse(all_.library);
        for (NodeId node = SyntaxTree::root; node < library.end(SyntaxTree::root); ++node)
            if (library.kind(node) == NodeKind::Variable) liberties_.kept_names.emplace(library.variable_name(node));
    }

    // An action that is no function when it runs goes to the shell, by its name. So a name that is called may change
    // only if it is never a plain variable, and its function is sure to be defined before each call.
    void keep_possible_commands() {
        Vector<Vector<NameId>> calls_of(all_.names.size()); // By the top-level function that makes them.
        Vector<bool> is_defined(all_.names.size()), is_reached(all_.names.size());
        for (const File& file : all_.files)
            for (const Mention& mention : file.mentions)
                is_reached[mention.name] = is_reached[mention.name] || !file.is_given;
        auto mention = file_.mentions.begin();
        for (const NodeId statement : tree_.children(SyntaxTree::root)) {
            const Span extent = tree_.span(statement);
            Vector<NameId> calls;
            std::optional<NameId> defined;
            for (; mention != file_.mentions.end() && mention->span.offset < extent.offset + extent.length; ++mention) {
                const Name& name = all_.names[mention->name];
                if (mention->kind == Mention::Definition && !defined) defined = mention->name;
                if (mention->kind == Mention::Action && name.is_value) liberties_.kept_names.emplace(name.text);
                if (mention->kind == Mention::Variable || (mention->kind == Mention::Action && !mention->binding))
                    calls.push_back(mention->name);
            }
            if (defined && action_of(statement) == "function" && only_binds(statement)) {
                is_defined[*defined] = true;
                calls_of[*defined].insert(calls_of[*defined].end(), calls.begin(), calls.end());
                if (!is_reached[*defined]) continue;
            }
            while (!calls.empty()) {
                const NameId callee = calls.back();
                calls.pop_back();
                const Name& name = all_.names[callee];
                if (!is_defined[callee] && !name.callers.empty()) liberties_.kept_names.emplace(name.text);
                is_reached[callee] = true;
                calls.insert(calls.end(), calls_of[callee].begin(), calls_of[callee].end());
                calls_of[callee].clear();
            }
        }
    }

    const Declarations& all_;
    const File& file_;
    const SyntaxTree& tree_;
    const Quirks& quirks_;
    Liberties& liberties_;
};

} // namespace
} // namespace analysis

void grant_liberties(const Analysis& analysed, Host& host, const Quirks& quirks, Liberties& liberties) {
    const analysis::Declarations declarations(std::span(analysed.sources).first(1), host, quirks);
    analysis::LibertyFinder finder(declarations, quirks, liberties);
    if (finder.may_build_names()) return;
    finder.find();
    liberties.nth_name = [](std::string_view /*kind*/, std::size_t index) { return nth_name(index); };
}

} // namespace esokit::sts
