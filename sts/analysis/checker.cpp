#include "sts/analysis/checker.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/analysis/declarations.hpp"
#include "sts/compiler/facts.hpp"
#include "sts/library/library.hpp"
#include "sts/syntax/parser.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <unistd.h>

namespace esokit::sts {

namespace {

// Whether the shell could make something of this first word.
bool may_be_command(std::string_view name) {
    constexpr std::string_view shell_words[] = {".",      ":",     "alias", "cd",    "command", "echo", "exec",
                                                "export", "false", "for",   "hash",  "jobs",    "kill", "pwd",
                                                "printf", "read",  "test",  "times", "trap",    "true", "type",
                                                "ulimit", "umask", "unset", "wait",  "while"};
    if (std::ranges::find(shell_words, name) != std::end(shell_words)) return true;
    if (!is_library_name(name) && name.find_first_of("/= \t\n|<>'`$") != std::string_view::npos) return true;

    const char* variable = std::getenv("PATH");
    for (std::string_view path = variable != nullptr ? variable : "/usr/bin:/bin"; !path.empty();) {
        const std::string_view folder = path.substr(0, path.find(':'));
        if (access(formatted("{}/{}", folder, name).c_str(), X_OK) == 0) return true;
        path.remove_prefix(std::min(folder.size() + 1, path.size()));
    }
    return false;
}

class Checker {
public:
    Checker(const SourcePtr& file, Host& host)
        : host_(host), tree_(parse(file)), store_(host.meter()), symbols_(store_),
          analysis_(tree_, symbols_, SyntaxTree::root), declared_(tree_, host) {}

    void run() {
        for (NodeId node = SyntaxTree::root + 1; node < tree_.end(SyntaxTree::root); ++node) {
            switch (tree_.kind(node)) {
            case NodeKind::Block: check_brackets(node); break;
            case NodeKind::Expression: check_expression(node); break;
            case NodeKind::Variable: check_variable(node); break;
            default: check_characters(node); break;
            }
        }
    }

private:
    void warn(std::string message, NodeId node) { host_.warn(warning(std::move(message), tree_.span(node))); }

    void check_brackets(NodeId node) {
        constexpr std::string_view openers = "([{";
        constexpr std::string_view closers = ")]}";
        const Span span = tree_.span(node);
        const char opener = span.text().front();
        const char closer = span.text().back();
        if (closers[openers.find(opener)] == closer) return;
        Diagnostic diagnostic = warning(formatted("mismatched brackets: this `{}` closes a `{}`", closer, opener),
                                        {span.source, span.offset + span.length - 1, 1});
        diagnostic.notes.push_back({"it was opened here", locate({span.source, span.offset, 1})});
        host_.warn(diagnostic);
    }

    void check_characters(NodeId node) {
        if (std::optional<Diagnostic> found = lookalike_warning(tree_, node)) host_.warn(*found);
    }

    void check_variable(NodeId node) {
        const std::string_view name = tree_.variable_name(node);
        if (is_constant_name(name) || !declared_.is_complete() || declared_.has(name)) return;
        Diagnostic diagnostic =
            warning(formatted("the variable `${}` is declared nowhere{}", abbreviated(name), suggestion(name, false)),
                    tree_.span(node));
        note_lookalike(diagnostic, name);
        host_.warn(diagnostic);
    }

    void check_expression(NodeId node) {
        const NodeFacts& facts = analysis_[node];
        if (facts.form == Form::Computed) return;
        const Vector<NodeId> items = tree_.children(node);
        const std::size_t given = items.size() - 1;
        if (const std::optional<std::string> missing = declared_.missing_import(node))
            warn(formatted("cannot find `{}` to import", abbreviated(*missing)), items.back());

        if (facts.form == Form::Named) return check_call(node, facts.symbol->name, given);
        if (facts.form != Form::Sequence) {
            const Action& action = *facts.symbol->meaning.action;
            if (given < action.least || given > action.most)
                return warn(count_mismatch(action.name, action.least, action.most, given), node);
        }

        const Vector<NodeId> used = analysis_.arguments(node);
        if (!used.empty() && used.back() != items.back()) check_ignored(tree_.end(used.back()));
        const bool changes = facts.form == Form::Set || facts.form == Form::Increment || facts.form == Form::Decrement;
        if (changes && tree_.kind(used[0]) == NodeKind::Word) {
            const std::string word = abbreviated(tree_.written(used[0]));
            warn(formatted("`{}` is a string here, not a variable; did you mean `${}`?", word, word), used[0]);
        }
    }

    void check_ignored(NodeId item) {
        const std::string_view word = tree_.written(item);
        const bool is_clause = word == "else" || word == "elseif";
        warn(is_clause ? formatted("this `{}` never runs; start it on a new line or after a `;`", word)
                       : "this and the rest of the expression are ignored; is a newline or a `;` missing?",
             item);
    }

    void check_call(NodeId node, std::string_view name, std::size_t given) {
        if (!declared_.is_complete()) return;
        if (declared_.has(name)) {
            const std::size_t least = declared_.fewest_arguments(name);
            if (given < least) warn(count_mismatch(name, least, least, given), node);
            return;
        }
        auto [known, is_new] = unknown_actions_.try_emplace(std::string(name));
        if (is_new && !may_be_command(name))
            known->second =
                formatted("`{}` is not an action, a function or a command{}", abbreviated(name),
                          is_library_name(name) ? "; it needs `import stdlib.sts`" : suggestion(name, true));
        if (!known->second.empty()) warn(known->second, node + 1);
    }

    // Each search reads every name, so only the first few get one.
    std::string suggestion(std::string_view name, bool is_action) {
        constexpr std::size_t most_searches = 100;
        if (++searches_ > most_searches) return "";
        std::vector<std::string> candidates =
            is_action ? builtin_names() : std::vector<std::string>{"nil", "true", "false"};
        declared_.append_names(candidates);
        const std::optional<std::string> nearest = nearest_name(name, candidates);
        return nearest ? formatted("; did you mean `{}{}`?", is_action ? "" : "$", abbreviated(*nearest)) : "";
    }

    Host& host_;
    SyntaxTree tree_;
    Store store_;
    Symbols symbols_;
    Facts analysis_;
    Declarations declared_;
    std::map<std::string, std::string> unknown_actions_; // The warning for each; empty for a command.
    std::size_t searches_ = 0;
};

} // namespace

void check(const SourcePtr& file, Host& host) {
    Checker(file, host).run();
}

} // namespace esokit::sts
