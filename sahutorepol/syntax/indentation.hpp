#pragma once

#include "sahutorepol/syntax/lexer.hpp"
#include "sahutorepol/syntax/tree_builder.hpp"

namespace esokit::sahutorepol {

// Checks each line's indent against the open blocks.
//
// Where they disagree, either the indent is wrong or a block lacks its first line or its `do`. The lines that follow
// tell which: a wrong indent comes right again by itself. Neighbouring lines that are wrong in the same way are one
// error with one fix, and a block is opened or ended to make up for a missing line.
class IndentChecker {
public:
    explicit IndentChecker(TreeBuilder& builder) : builder_(builder) {}

    // `after` is the rest of the text. After a broken statement, which may have been a header, the indent is trusted.
    // Tells whether a block had to be opened or ended.
    bool check(const CodeLine& line, std::string_view after, bool follows_error);

private:
    // By how many levels an indent is too deep. Nothing unless it is made of whole levels.
    using Shift = std::optional<std::ptrdiff_t>;
    struct Run {
        Shift shift;
        std::size_t finding;
    };

    bool comes_right(const CodeLine& line, std::string_view after, std::ptrdiff_t shift);
    std::size_t levels_for(const CodeLine& line) const;
    Fault fault_of(const CodeLine& line, Shift shift) const;
    void extend_fix(const CodeLine& line);
    void mend_blocks(const CodeLine& line, std::ptrdiff_t shift, bool follows_error);

    TreeBuilder& builder_;
    std::optional<Run> run_;             // Of wrong indents, up to the last line.
    const char* looked_ahead_ = nullptr; // No text is looked ahead over twice, which keeps the time linear.
};

} // namespace esokit::sahutorepol
