#include "sts/analysis/habits.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

struct Habit {
    std::string_view words;
    std::string_view advice;
    std::string_view synonym = {}; // It can take the word's place, with no other change.
};

constexpr Habit habits[] = {
    {"return", "a function gives its last expression, so end it with `pass`"},
    {"break", "a `loop` ends only when its condition is false, so test a flag there"},
    {"continue next", "put the rest of the loop's body under an `if`, or change the loop's condition"},
    {"while", "write `loop condition {...}`", "loop"},
    {"for foreach until repeat", "the only loop is `loop condition {...}`"},
    {"elif elsif", "write `elseif`", "elseif"},
    {"unless", "write `if (! condition) {...}`"},
    {"switch case match when cond", "choose with `if`, `elseif` and `else`"},
    {"then do begin fi done end endif esac",
     "a body goes in braces, as in `if condition {...}`, and `loop` repeats one"},
    {"var let my declare int", "declare with `local name value`"},
    {"def fn fun func defun define proc sub", "write `function name parameter... {...}`"},
    {"lambda", "write `function $nil parameter... {...}`"},
    {"puts println say console.log", "write `print`", "print"},
    {"echo printf", "write `print`, or `stdout-write` for no newline"},
    {"input readline gets read", "`stdin-read \"\\n\"` reads a line"},
    {"len length strlen", "write `sizeof`", "sizeof"},
    {"push append", "`insert $list (sizeof $list) value` appends"},
    {"list", "write `array`", "array"},
    {"str concat", "write `string`", "string"},
    {"abs", "write `fabs`", "fabs"},
    {"pow", "write `**`", "**"},
    {"mod", "write `%`", "%"},
    {"and", "write `&&`", "&&"},
    {"or", "write `||`", "||"},
    {"not", "write `!`", "!"},
    {"=", "`set $name value` assigns, and `==` compares"},
    {"true false nil null", "the constants are `$true`, `$false` and `$nil`"},
    {"include require use source", "write `import file`"},
    {"try catch throw raise", "there are no exceptions: give `$nil`, or `exit`"},
    {"// /*", "a comment starts with `#`"},
    {"shift", "`remove $args 0` drops the first argument"},
    {"export", "write `setenv name text`"},
    {"unset", "a name lasts until its call ends, but `set $name $nil` empties it"},
};

constexpr std::string_view assignment_operators = "= := += -= *= /= %= **=";
// Without those that are as likely to be the shell's, after a variable that holds a command.
constexpr std::string_view likely_operators = "+ - * / % ** == != < <= > >= && ||";

const Habit* habit_of(std::string_view word) {
    const auto* found = std::ranges::find_if(habits, [&](const Habit& habit) { return is_among(word, habit.words); });
    return found == std::end(habits) ? nullptr : found;
}

std::string_view text_between(const SyntaxTree& tree, NodeId earlier, NodeId later) {
    return Span::between(*tree.source(), end_of(tree.span(earlier)), tree.span(later).offset).text();
}

bool starts_line(const SyntaxTree& tree, NodeId node) {
    const std::string_view before = tree.source()->text().substr(0, tree.span(node).offset);
    const std::size_t last = before.find_last_not_of(" \t");
    return last != std::string_view::npos && before[last] == '\n';
}

bool ends_function(const LinkedTree& links, NodeId expression) {
    const NodeId body = links.parent(expression);
    return body != SyntaxTree::root && links.is_last(expression) && links.is_last(body) &&
           links.action(links.parent(body)) == "function";
}

// The length of the name in `name=value`, or 0.
std::size_t assigned_name_size(std::string_view word) {
    const std::size_t size = word.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    return size != std::string_view::npos && word[size] == '=' ? size : 0;
}

std::optional<Advice> advice_on_keyword(const LinkedTree& links, NodeId expression, std::string_view name) {
    const SyntaxTree& tree = links.tree();
    const Habit* habit = habit_of(name);
    if (habit == nullptr) return std::nullopt;
    const bool gives_result =
        name == "return" && tree.end(expression + 1) != tree.end(expression) && ends_function(links, expression);
    const std::string_view synonym = gives_result ? "pass" : habit->synonym;
    Advice advice{std::string(habit->advice)};
    if (!synonym.empty()) advice.fix = replacement(tree.span(expression + 1), std::string(synonym));
    return advice;
}

Advice advice_on_assignment(const SyntaxTree& tree, std::span<const NodeId> items) {
    const bool has_sigil = tree.kind(items[0]) == NodeKind::Variable;
    const std::string name = abbreviated(tree.written(items[0]).substr(has_sigil ? 1 : 0));
    const std::string_view operation = tree.written(items[1]);
    if (operation == "=" || operation == ":=")
        return {formatted("`local {0} value` declares, and `set ${0} value` assigns", name)};
    return {formatted("the operator comes first, as in `{} ${} value` from stdlib.sts", operation, name)};
}

} // namespace

LinkedTree::LinkedTree(const SyntaxTree& tree) : tree_(tree), parents_(tree.end(SyntaxTree::root), SyntaxTree::root) {
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node)
        for (NodeId child = node + 1; child < tree.end(node); child = tree.end(child)) parents_[child] = node;
}

std::string_view LinkedTree::action(NodeId node) const {
    const bool is_named = tree_.kind(node) == NodeKind::Expression && tree_.kind(node + 1) == NodeKind::Word;
    return is_named ? tree_.written(node + 1) : "";
}

Analysis::Fix replacement(Span span, std::string text) {
    return {formatted("Change to `{}`", abbreviated(text)), span, std::move(text)};
}

bool is_among(std::string_view word, std::string_view words) {
    for (std::size_t begin = 0; begin < words.size();) {
        const std::size_t end = std::min(words.find(' ', begin), words.size());
        if (words.substr(begin, end - begin) == word) return true;
        begin = end + 1;
    }
    return false;
}

bool only_gives_value(std::string_view action) {
    return is_among(action, "pass array string get copy sizeof number char asc + - * / % ** floor ceil sqrt fabs "
                            "& | ^ ~ << >> == != < <= > >= ! typeof hashmap hashmap-get hashmap-exists hashmap-keys "
                            "hashmap-values string-range string-tokenize expr");
}

std::optional<std::string_view> advice_on_word(std::string_view word) {
    const Habit* habit = habit_of(word);
    return habit != nullptr ? std::optional(habit->advice) : std::nullopt;
}

std::optional<Advice> advice_on_action(const LinkedTree& links, NodeId expression, std::string_view name) {
    const SyntaxTree& tree = links.tree();
    const NodeId block = links.parent(expression);
    const NodeId head = expression + 1;
    if (expression != block + 1 && is_split_list(links, block)) return advice_on_split_list(links, block);
    // A variable that holds a name may well be a command that is missing.
    if (tree.kind(head) == NodeKind::Variable) return name.empty() ? advice_on_infix(links, expression) : std::nullopt;
    if (std::optional<Advice> advice = advice_on_keyword(links, expression, name)) return advice;
    if (std::optional<Advice> advice = advice_on_infix(links, expression)) return advice;

    if (name.size() > 2 && (name.ends_with("++") || name.ends_with("--"))) {
        std::string meant = formatted("{} ${}", name.substr(name.size() - 2), name.substr(0, name.size() - 2));
        return Advice{formatted("write `{}`", abbreviated(meant)), replacement(tree.span(head), meant)};
    }
    if (const std::size_t size = assigned_name_size(name))
        return Advice{
            formatted("`local {0} value` declares, and `set ${0} value` assigns", abbreviated(name.substr(0, size)))};
    if (tree.kind(head) == NodeKind::Word) return std::nullopt;
    if (expression != block + 1 && starts_line(tree, expression) && !links.is_last(expression))
        return Advice{"to go on with the line above, end that with `\\`"};
    if (expression != block + 1 && starts_line(tree, expression))
        return Advice{"`pass` gives a value, and a `\\` at the end of the line above would continue it"};
    if (block == SyntaxTree::root) return std::nullopt;
    return Advice{"brackets run an action: arguments need none, `pass` gives a value, and `array` makes a list"};
}

bool is_assignment(const SyntaxTree& tree, NodeId expression) {
    const NodeId second = tree.end(expression + 1);
    return second < tree.end(expression) && tree.end(second) < tree.end(expression) &&
           is_among(tree.written(second), assignment_operators);
}

std::optional<Advice> advice_on_infix(const LinkedTree& links, NodeId expression) {
    const SyntaxTree& tree = links.tree();
    const Vector<NodeId> items = tree.children(expression);
    if (is_assignment(tree, expression)) return advice_on_assignment(tree, items);
    if (items.size() < 3 || items.size() % 2 == 0) return std::nullopt;
    // A string after `>` or `&&` is a file or a command.
    for (std::size_t index = 1; index < items.size(); index += 2) {
        const std::string_view operation = tree.written(items[index]);
        if (!is_among(operation, likely_operators)) return std::nullopt;
        if (is_among(operation, "< > && || * - /") && tree.is_string(items[index + 1])) return std::nullopt;
    }

    const NodeId block = links.parent(expression);
    if (block != SyntaxTree::root && links.action(links.parent(block)) == "expr" &&
        tree.unwrapped(block) == expression) {
        const std::string meant = formatted("\"(\" {} \")\"", tree.written(expression));
        return Advice{formatted("`expr` groups with quoted brackets: `{}`", abbreviated(meant)),
                      replacement(tree.span(block), meant)};
    }
    if (items.size() > 3) return Advice{"an operator comes before its operands, except after `expr` from stdlib.sts"};
    const bool lacks_sigil = tree.kind(items[0]) == NodeKind::Word;
    const std::string meant = formatted("{} {}{} {}", tree.written(items[1]), lacks_sigil ? "$" : "",
                                        tree.written(items[0]), tree.written(items[2]));
    Advice advice{formatted("the operator comes first: `{}`", abbreviated(meant))};
    if (!lacks_sigil) advice.fix = replacement(tree.span(expression), meant);
    return advice;
}

bool is_split_list(const LinkedTree& links, NodeId block) {
    const SyntaxTree& tree = links.tree();
    const NodeId first = block + 1;
    if (block == SyntaxTree::root || links.is_last(first) || !starts_line(tree, tree.end(first))) return false;
    if (tree.kind(tree.end(first)) != NodeKind::Expression) return false;
    // A body may be in any brackets, and starts on a line of its own.
    if (starts_line(tree, first) && tree.end(first) != first + 2) return false;
    // The previous value is the one use of a value that is dropped.
    const std::string_view action = links.action(first);
    return action != "pass" && only_gives_value(action) && !tree.written(block).starts_with('{') &&
           !is_among(links.action(tree.end(first)), "else elseif");
}

Advice advice_on_split_list(const LinkedTree& links, NodeId block) {
    const SyntaxTree& tree = links.tree();
    Advice advice{"a newline ends an expression even in brackets, so end each line but the last with `\\`"};
    const NodeId first = block + 1;
    std::string joined(tree.written(first));
    NodeId line = first;
    for (; !links.is_last(line); line = tree.end(line)) {
        if (tree.kind(tree.end(line)) != NodeKind::Expression) return advice;
        const std::string_view gap = text_between(tree, line, tree.end(line));
        const std::size_t newline = gap.rfind('\n');
        if (newline == std::string_view::npos || gap.find_first_not_of(" \t\n") != std::string_view::npos)
            return advice;
        joined.append(" \\").append(gap.substr(newline)).append(tree.written(tree.end(line)));
    }
    advice.fix = {"Continue the lines", Span::between(*tree.source(), tree.span(first).offset, end_of(tree.span(line))),
                  std::move(joined)};
    return advice;
}

bool is_futile_command(const SyntaxTree& tree, NodeId expression, std::string_view name) {
    if (is_among(name, "return break continue")) return true;
    // What follows an assignment, or an operator of the shell, is a command that sees the change.
    if (assigned_name_size(name) != 0)
        return tree.kind(expression + 1) == NodeKind::Word && tree.end(expression) == expression + 2 &&
               name.find_first_of("|&<>`") == std::string_view::npos;
    if (!is_among(name, "shift export unset")) return false;
    for (NodeId item = expression + 1; item < tree.end(expression); item = tree.end(item))
        if (tree.kind(item) == NodeKind::Word &&
            (tree.written(item).starts_with('-') || tree.written(item).find_first_of("|&<>") != std::string_view::npos))
            return false;
    return name == "shift" || tree.end(expression) != expression + 2;
}

Advice describe_futile_command(const LinkedTree& links, NodeId expression, std::string_view name) {
    std::optional<Advice> advice = advice_on_keyword(links, expression, name);
    if (!advice) advice = advice_on_action(links, expression, name);
    return {formatted("`{}` is not an action, and does nothing as a shell command; {}", abbreviated(name),
                      advice.value().text),
            advice.value().fix};
}

} // namespace esokit::sts
