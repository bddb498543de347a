#pragma once

#include "sahutorepol/syntax/syntax_tree.hpp"

#include <vector>

namespace esokit::sahutorepol {

enum class Expected {
    Statement,
    Expression,
    Name,
    Member,
    Library,
    Condition,
    SetOrCall,
    Close,
    BarOrClose,
    ClosingQuote,
    Do,
    LineEnd,
};

// A terminal takes the tab key for itself, so a REPL accepts any indent.
enum class Indents { Checked, Ignored };

// Builds a tree from what the grammar matches, and enforces the rules that a grammar cannot.
// Each function is named for the rule whose text it gets.
class TreeBuilder {
public:
    TreeBuilder(const Source& source, Indents indents);

    void numeral(std::string_view text);
    void text_literal(std::string_view text);
    void boolean_literal(std::string_view text);
    void variable_name(std::string_view text);
    void member_name(std::string_view text);
    void open_bracket(std::string_view text);
    void close_bracket(std::string_view text);
    void constructed_type(std::string_view text);
    void callee(std::string_view text);
    void arguments(std::string_view text);
    void call_in_expression(std::string_view text);
    void first_element(std::string_view text);
    // Makes the newest node the last child of the one before it.
    void child(std::string_view text);

    void assignment(std::string_view text);
    void declared_name(std::string_view text);
    void library_name(std::string_view text);
    void function_name(std::string_view text);
    void parameter_name(std::string_view text);
    void function_header(std::string_view text);
    void if_header(std::string_view text);
    void while_header(std::string_view text);
    void type_header(std::string_view text);
    void end_of_instruction(std::string_view text);
    void end_of_block(std::string_view text);
    void indent(std::string_view text);
    void block_end_indent(std::string_view text);
    void same_line(std::string_view text);

    [[noreturn]] void refuse(Expected what, std::string_view place) const;

    bool has_open_block() const { return open_blocks_.size() > 1; }
    Node take_program();
    Node take_expression() { return pop(); }
    const std::vector<Diagnostic>& warnings() const { return warnings_; }

private:
    Range range_of(std::string_view text) const;
    Span span_of(std::string_view text) const { return range_of(text).in(source_); }
    void push(Kind kind, std::string_view text, Name name = no_name);
    Node pop();
    void wrap(Kind kind);
    Name checked_name(std::string_view word) const;
    void note_length(Name name, Range range);
    void open_block(Node header, std::string_view text);
    void check_placement(const Node& statement) const;
    void check_indent(std::string_view text, std::size_t levels) const;
    std::string describe_next(std::size_t offset) const;
    [[noreturn]] void refuse_at(std::string message, std::size_t offset) const;

    const Source& source_;
    Indents indents_;
    Vector<Node> nodes_;       // The parts of the statement being read.
    Vector<Node> open_blocks_; // Statements whose last child is an unfinished Block. The first stands for the file.
    std::size_t open_brackets_ = 0;
    std::int64_t happiness_ = 15;
    HashMap<Name, bool, Name::Hash> long_names_;
    std::vector<Diagnostic> warnings_;
};

} // namespace esokit::sahutorepol
