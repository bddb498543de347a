#include "sts/analysis/checker.hpp"

#include "common/text.hpp"
#include "sts/analysis/habits.hpp"
#include "sts/analysis/pitfalls.hpp"
#include "sts/syntax/repair.hpp"

#include <algorithm>
#include <map>

namespace esokit::sts::analysis {

namespace {

// Whether the shell could make something of this first word.
bool may_be_command(const Name& name, Host& host) {
    constexpr std::string_view shell_words[] = {
        ".",   ":",      "alias", "cd",   "command", "echo", "exec", "export", "false",  "hash",  "jobs",  "kill",
        "pwd", "printf", "read",  "test", "times",   "trap", "true", "type",   "ulimit", "umask", "unset", "wait"};
    if (std::ranges::find(shell_words, name.text) != std::end(shell_words)) return true;
    if (name.text == "//" || name.text.starts_with("/*")) return false;
    if (name.library == nullptr && name.text.find_first_of("/= \t\n|<>'`$") != std::string_view::npos) return true;
    return host.has_command(name.text);
}

class Checker {
public:
    Checker(const Declarations& declarations, const File& file, Host& host, Analysis& result)
        : all_(declarations), file_(file), tree_(file.parsed.tree), source_(*tree_.source()), host_(host),
          result_(result), links_(tree_) {}

    void run() {
        const auto first = static_cast<std::ptrdiff_t>(result_.findings.size());
        for (const Lexeme fault : file_.parsed.faults) report(fault);
        for (const File::FailedImport& failure : file_.failed_imports) report(failure);
        for (NodeId node = SyntaxTree::root + 1; file_.is_given && node < tree_.end(SyntaxTree::root); ++node) {
            host_.meter().poll();
            if (file_.oddities[node] == File::Oddity::BracketedParameters) {
                report_bracketed_parameters(node);
                node = tree_.end(node) - 1;
                continue;
            }
            switch (tree_.kind(node)) {
            case NodeKind::Block: check_brackets(node); break;
            case NodeKind::Expression: check_expression(node); break;
            case NodeKind::Variable: check_variable(node); break;
            default: check_characters(node); break;
            }
        }
        if (file_.is_given && file_.parsed.faults.empty())
            find_pitfalls(all_, links_, host_.meter(),
                          [&](NodeId node, const Advice& pitfall) { add_fix(warn(pitfall.text, node), pitfall); });
        std::ranges::stable_sort(result_.findings.begin() + first, result_.findings.end(), {},
                                 [](const Analysis::Finding& finding) { return finding.span.offset; });
    }

private:
    // Findings are not metered, and a file of nothing but mistakes must not get round the limit.
    Analysis::Finding& add(Diagnostic diagnostic, Span span, ErrorKind kind = ErrorKind::Syntax) {
        constexpr std::size_t typical_bytes = 512;
        host_.meter().check_room(typical_bytes * result_.findings.size());
        return result_.findings.emplace_back(Analysis::Finding{std::move(diagnostic), span, kind});
    }
    Analysis::Finding& warn(std::string message, Span span) { return add(warning(std::move(message), span), span); }
    Analysis::Finding& warn(std::string message, NodeId node) { return warn(std::move(message), tree_.span(node)); }

    static void add_fix(Analysis::Finding& finding, const Advice& advice) {
        if (advice.fix) finding.fixes.push_back(*advice.fix);
    }

    void report(Lexeme fault) {
        const Error error = describe_fault(source_, fault);
        const Span span{&source_, fault.offset, fault.length};
        Analysis::Finding& finding = add(error.diagnostic(), span, error.kind());
        if (fault.kind == Lexeme::StrayCloser)
            finding.fixes.push_back({formatted("Remove `{}`", span.text()), span, ""});
        broken_lines_.push_back(source_.line_number(fault.offset));
    }

    void report(const File::FailedImport& failure) {
        if (failure.is_missing && !file_.is_given) return;
        Diagnostic diagnostic = failure.error.diagnostic();
        diagnostic.location = locate(tree_.span(failure.file));
        if (failure.is_missing) diagnostic.severity = Severity::Warning;
        add(std::move(diagnostic), tree_.span(failure.file), failure.error.kind());
    }

    // There the shape of the tree is a guess.
    bool is_on_broken_line(std::size_t offset) const {
        return !broken_lines_.empty() && std::ranges::binary_search(broken_lines_, source_.line_number(offset));
    }

    void check_brackets(NodeId node) {
        const Span span = tree_.span(node);
        const Span closer{&source_, span.offset + span.length - 1, 1};
        const std::size_t shape = bracket_shape(span.text().front());
        if (bracket_shape(closer.text().front()) == shape || is_on_broken_line(span.offset)) return;
        const NodeId last = tree_.end(node) - 1;
        if (is_on_broken_line(closer.offset) ||
            (tree_.span(last).length == 0 && tree_.span(last).offset > closer.offset))
            return;
        Analysis::Finding& finding =
            warn(formatted("mismatched brackets: this `{}` closes a `{}`", closer.text(), span.text().front()), closer);
        finding.diagnostic.notes.push_back({"it was opened here", locate({&source_, span.offset, 1})});
        finding.fixes.push_back(replacement(closer, {")]}"[shape]}));
    }

    void check_characters(NodeId node) {
        if (std::optional<Diagnostic> found = lookalike_warning(tree_, node)) add(std::move(*found), tree_.span(node));
    }

    void report_bracketed_parameters(NodeId block) {
        std::string words;
        for (const std::string_view name : bracketed_names(tree_, block))
            words.append(words.empty() ? "" : " ").append(name);
        const Span span = tree_.span(block);
        const std::string_view before = source_.text().substr(0, span.offset);
        warn(formatted("parameters take no brackets: write `{}`", abbreviated(words)), span)
            .fixes.push_back({"Remove the brackets", span, (before.ends_with(' ') ? "" : " ") + words});
    }

    bool can_know_all_names() const { return !all_.has_unread_code && !all_.has_computed_names; }

    // Code that cannot be read seldom defines another language's keyword, unless the script spells that out.
    bool may_be_defined_unseen(const Name& keyword) {
        if (!all_.has_unread_code) return false;
        const auto [known, is_new] = is_spelled_out_.try_emplace(keyword.text);
        if (is_new)
            known->second = source_.text().find(formatted("function {} ", keyword.text)) != std::string_view::npos;
        return known->second;
    }

    void check_variable(NodeId node) {
        const Span written = *name_span(tree_, node);
        const Name& name = *all_.find(written.text());
        if (all_.is_declared(name) || name.is_excused || all_.has_unread_code) return;
        const bool is_computed_name = file_.oddities[node] == File::Oddity::ComputedName;
        if (all_.has_computed_names && !is_computed_name) return;

        Analysis::Finding& finding =
            warn(formatted("the variable `${}` is declared nowhere", abbreviated(name.text)), node);
        if (is_computed_name) {
            finding.diagnostic.message += "; a name is declared without its `$`";
            finding.fixes.push_back(replacement(tree_.span(node), std::string(name.text)));
        } else {
            suggest(finding, name, written, false);
        }
        note_lookalike(finding.diagnostic, name.text);
    }

    void check_expression(NodeId node) {
        if (is_on_broken_line(tree_.span(node).offset)) return;
        if (check_split_list(node)) return;
        if (tree_.is_block(node + 1)) return check_after_body(node + 1, node);
        if (!has_named_action(tree_, node)) return;

        const Name& name = *all_.find(tree_.string(node + 1));
        const NodeId first = tree_.end(node + 1);
        std::size_t given = 0;
        for (NodeId item = first; item < tree_.end(node); item = tree_.end(item)) ++given;
        if (name.action == nullptr) return check_call(node, name, given);

        const std::string_view action = name.text;
        const auto [least, most] = name.action->usage.arity();
        if (given < least || given > most) {
            warn(count_mismatch(action, least, most, given), node);
        } else if (action == "else" && given > 2 && tree_.written(first) == "if") {
            const Span both = Span::between(source_, tree_.span(node).offset, end_of(tree_.span(first)));
            warn("`else if` is one word: `elseif`", both).fixes.push_back(replacement(both, "elseif"));
        } else if (action == "else") {
            check_after_body(first, node);
        } else if (action == "if" || action == "elseif" || action == "loop") {
            check_after_body(tree_.end(first), node);
        } else if ((action == "set" || action == "++" || action == "--") && tree_.kind(first) == NodeKind::Word) {
            const std::string word = abbreviated(tree_.written(first));
            warn(formatted("`{}` is a string here, not a variable; did you mean `${}`?", word, word), first)
                .fixes.push_back(replacement(tree_.span(first), formatted("${}", tree_.written(first))));
        }
    }

    // Tells whether the expression is in such a list. Its later lines are then no actions, and earn no more warnings.
    bool check_split_list(NodeId node) {
        const NodeId block = links_.parent(node);
        if (!is_split_list(links_, block)) return false;
        if (node == block + 1 && file_.parsed.faults.empty()) { // Otherwise a closer may be missing.
            const Advice advice = advice_on_split_list(links_, block);
            add_fix(warn(formatted("this `{}` ends with its line; {}", tree_.written(node + 1), advice.text), node),
                    advice);
        }
        return true;
    }

    // A body runs with the blocks that follow it, up to the first word.
    void check_after_body(NodeId body, NodeId expression) {
        NodeId item = tree_.end(body);
        while (tree_.is_block(body) && item < tree_.end(expression) && tree_.is_block(item)) item = tree_.end(item);
        if (item == tree_.end(expression) || is_on_broken_line(tree_.span(item).offset)) return;
        const std::string_view word = tree_.written(item);
        const bool is_clause = word == "else" || word == "elseif";
        const NodeId stray = tree_.kind(body) == NodeKind::Word ? body : item;
        if (const std::optional<std::string_view> advice = advice_on_word(tree_.written(stray))) {
            warn(formatted("`{}` means nothing here; {}", tree_.written(stray), *advice), stray);
            return;
        }
        warn(is_clause ? formatted("this `{}` never runs; start it on a new line or after a `;`", word)
                       : "this and the rest of the expression are ignored; is a newline or a `;` missing?",
             item)
            .fixes.push_back({"Insert a `;`", {&source_, tree_.span(item).offset, 0}, "; "});
    }

    void check_call(NodeId node, const Name& name, std::size_t given) {
        const bool is_unbound = !all_.is_declared(name) && !name.is_excused;
        if (is_unbound && is_futile_command(tree_, node, name.text) && !may_be_defined_unseen(name)) {
            const Advice advice = describe_futile_command(links_, node, name.text);
            return add_fix(warn(advice.text, node + 1), advice);
        }
        if (!can_know_all_names() && (!is_unbound || !is_among(name.text, "while for") || may_be_defined_unseen(name)))
            return;
        if (all_.is_declared(name)) {
            std::size_t least = name.variable != nullptr ? 0 : name.fewest_arguments;
            if (name.library != nullptr && all_.imports_library)
                least = std::min(least, name.library->entry.usage.arity().least);
            if (given < least) warn(count_mismatch(name.text, least, least, given), node);
            return;
        }
        const auto [known, is_new] = is_command_.try_emplace(name.text);
        if (is_new) known->second = name.is_excused || may_be_command(name, host_);
        if (known->second) {
            if (is_unbound) check_command(node, name);
            return;
        }
        Analysis::Finding& finding =
            warn(formatted("`{}` is not an action, a function or a command", abbreviated(name.text)), node + 1);
        const std::optional<Advice> advice =
            name.library == nullptr ? advice_on_action(links_, node, name.text) : std::nullopt;
        if (!advice) return suggest(finding, name, tree_.span(node + 1), true);
        finding.diagnostic.message += "; " + advice->text;
        add_fix(finding, *advice);
    }

    // In `sum = 0` or `time += 1`, the name happens to be a command's.
    void check_command(NodeId node, const Name& name) {
        if (!is_assignment(tree_, node) || is_among(name.text, "echo printf test") || tree_.children(node).size() != 3)
            return;
        if (const std::optional<Advice> advice = advice_on_infix(links_, node))
            warn(formatted("this runs the command `{}`; {}", abbreviated(name.text), advice->text), node + 1);
    }

    void suggest(Analysis::Finding& finding, const Name& name, Span written, bool is_action) {
        if (name.library != nullptr) {
            finding.diagnostic.message += "; it needs `import stdlib.sts`";
            const std::uint32_t start = source_.text().starts_with('\n') ? 1 : 0; // An empty line may be a `#!` one.
            finding.fixes.push_back({"Import stdlib.sts", {&source_, start, 0}, "import stdlib.sts\n"});
        } else if (const std::optional<std::string> nearest = nearest_to(name, is_action)) {
            finding.diagnostic.message +=
                formatted("; did you mean `{}{}`?", is_action ? "" : "$", abbreviated(*nearest));
            finding.fixes.push_back(replacement(written, *nearest));
        }
    }

    // Each search reads every name, so only the first few mistakes get one.
    std::optional<std::string> nearest_to(const Name& wrong, bool is_action) {
        constexpr std::size_t most_searches = 100;
        if (const auto known = nearest_.find({wrong.text, is_action}); known != nearest_.end()) return known->second;
        if (nearest_.size() == most_searches) return std::nullopt;
        std::vector<std::string> candidates;
        for (const Name& name : all_.names)
            if (is_action ? name.action != nullptr || (all_.is_declared(name) && name.variable == nullptr)
                          : all_.is_declared(name))
                candidates.emplace_back(name.text);
        return nearest_[{wrong.text, is_action}] = nearest_name(wrong.text, candidates);
    }

    const Declarations& all_;
    const File& file_;
    const SyntaxTree& tree_;
    const Source& source_;
    Host& host_;
    Analysis& result_;
    LinkedTree links_;
    Vector<std::size_t> broken_lines_; // In order.
    HashMap<std::string_view, bool> is_command_;
    HashMap<std::string_view, bool> is_spelled_out_;
    std::map<std::pair<std::string_view, bool>, std::optional<std::string>> nearest_;
};

} // namespace

void check(const Declarations& declarations, Host& host, Analysis& result) {
    for (const File& file : declarations.files) Checker(declarations, file, host, result).run();
}

} // namespace esokit::sts::analysis
