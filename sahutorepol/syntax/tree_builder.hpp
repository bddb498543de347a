#pragma once

#include "sahutorepol/syntax/fault.hpp"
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
    End,
};

enum class OnError { Throw, Recover };

// Builds a tree from what the grammar matches, and enforces the rules that a grammar cannot.
class TreeBuilder {
public:
    TreeBuilder(const Source& source, OnError on_error);

    // Each of these is named for the rule whose text it gets, and may throw a Fault.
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
    [[noreturn]] void refuse(Expected what, std::string_view place) const;

    // This code follows a `do` on its line.
    void same_line(std::string_view code);

    bool recovers() const { return on_error_ == OnError::Recover; }
    // Throws the fault, unless the parser recovers.
    void report(Fault fault);
    // There are too many errors or open blocks to go on.
    bool has_given_up() const { return has_given_up_; }
    // Takes the place of the statement that was being read.
    void add_salvaged(Node statement, bool is_header);
    void open_unknown_block(std::string_view place);
    // Ends the innermost block with this text.
    void close_block(std::string_view text);

    // How many blocks are open.
    std::size_t depth() const { return open_blocks_.size() - 1; }
    Span innermost_header() const { return open_blocks_.back().range.in(source_); }
    bool is_in_broken_block() const { return open_blocks_.back().is_broken; }
    Span span_of(std::string_view text) const { return range_of(text).in(source_); }

    Node take_program();
    Node take_expression() { return pop(); }
    std::vector<Analysis::Finding>& findings() { return findings_; }

private:
    Range range_of(std::string_view text) const { return Range::of(text, source_); }
    void warn(std::string message, Span span);
    void push(Kind kind, std::string_view text, Name name = no_name);
    Node pop();
    void wrap(Kind kind);
    Name checked_name(std::string_view word) const;
    void note_length(Name name, Range range);
    void open_block(Node header);
    void check_placement(const Node& statement);
    std::string describe_next(std::size_t offset) const;
    [[noreturn]] void refuse_at(std::string message, std::size_t offset) const;

    const Source& source_;
    OnError on_error_;
    bool has_given_up_ = false;
    Vector<Node> nodes_;       // The parts of the statement being read.
    Vector<Node> open_blocks_; // Statements whose last child is an unfinished Block. The first stands for the file.
    std::size_t open_brackets_ = 0;
    std::int64_t happiness_ = 15;
    HashMap<Name, bool, Name::Hash> long_names_;
    std::vector<Analysis::Finding> findings_;
};

} // namespace esokit::sahutorepol
