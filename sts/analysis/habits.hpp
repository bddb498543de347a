#pragma once

// What newcomers bring from other languages, and what STS has in its place. Nearly any line is valid STS, so a habit
// shows as an action that means nothing, or that the shell takes. A run and `check` give the same advice.

#include "common/analysis.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <optional>
#include <string>

namespace esokit::sts {

// A tree that can be walked upwards too.
class LinkedTree {
public:
    explicit LinkedTree(const SyntaxTree& tree);

    const SyntaxTree& tree() const { return tree_; }
    NodeId parent(NodeId node) const { return parents_[node]; }
    bool is_last(NodeId node) const { return tree_.end(node) == tree_.end(parent(node)); }
    // The word that an expression starts with. Empty for any other node, and for any other start.
    std::string_view action(NodeId node) const;

private:
    const SyntaxTree& tree_;
    Vector<NodeId> parents_;
};

struct Advice {
    std::string text;
    std::optional<Analysis::Fix> fix = {};
};

inline std::size_t end_of(Span span) {
    return std::size_t{span.offset} + span.length;
}
Analysis::Fix replacement(Span span, std::string text);

// Whether this built-in action or library function does nothing but give a value.
bool only_gives_value(std::string_view action);

// What to write in place of another language's keyword.
std::optional<std::string_view> advice_on_word(std::string_view word);
// For an expression whose action, `name`, means nothing. The name is empty if a variable there holds no string.
std::optional<Advice> advice_on_action(const LinkedTree& links, NodeId expression, std::string_view name);

// `x = 1` or `$x += 1`.
bool is_assignment(const SyntaxTree& tree, NodeId expression);
// For an assignment, or for `$a + 1`.
std::optional<Advice> advice_on_infix(const LinkedTree& links, NodeId expression);

// Whether the block is `(array` or the like, with items on further lines, where they are expressions of their own.
bool is_split_list(const LinkedTree& links, NodeId block);
Advice advice_on_split_list(const LinkedTree& links, NodeId block);

// Whether the shell takes this command, such as `return` or `x=1`, although it affects only a shell that then ends.
bool is_futile_command(const SyntaxTree& tree, NodeId expression, std::string_view name);
// The text is a whole message.
Advice describe_futile_command(const LinkedTree& links, NodeId expression, std::string_view name);

// Whether the word is in a list that has spaces between its words.
bool is_among(std::string_view word, std::string_view words);

} // namespace esokit::sts
