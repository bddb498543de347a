#include "sahutorepol/syntax/tree_builder.hpp"

#include "common/host/meter.hpp"
#include "common/text.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sahutorepol {
namespace {

constexpr std::size_t most_findings = 10'000;
constexpr std::size_t long_name_size = 6;
constexpr std::size_t most_long_name_warnings = 100;

struct Mood {
    std::int64_t happiness;
    std::string_view words;
};

constexpr Mood moods[] = {
    {14, "is a little less happy"},
    {10, "is disappointed"},
    {5, "is unhappy"},
    {0, "has no happiness left"},
    {-2, "is sad"},
    {-8, "is very sad"},
    {-15, "is close to tears"},
    {-25, "is weeping"},
    {-50, "is heartbroken"},
    {-75, "is in despair"},
    {-76, "is beyond consoling, and will say no more"},
};

std::string_view wanted_words(Expected what) {
    switch (what) {
    case Expected::Statement: return "an instruction";
    case Expected::Expression: return "a literal, a variable or a call";
    case Expected::Name: return "a name";
    case Expected::Member: return "a member's name after `-`";
    case Expected::Library: return "a library's name";
    case Expected::Condition: return "a condition in brackets";
    case Expected::SetOrCall: return "`$` to set the variable or `(` to call it";
    case Expected::Close: return "`)`";
    case Expected::BarOrClose: return "`|` or `)`";
    case Expected::ClosingQuote: return "a closing quote";
    case Expected::Do: return "`do` to end the instruction";
    case Expected::LineEnd: return "the block to start on a new line";
    case Expected::End: return "the end of the expression";
    }
    return {};
}

// What someone who knows other languages may have meant by the text at which a statement went wrong.
std::string advice_for(Expected what, std::string_view rest) {
    const std::string_view first = rest.substr(0, 1);
    if (what == Expected::Member && is_digits(first))
        return formatted("; to subtract, add a negative number: `.-{}`",
                         abbreviated(rest.substr(0, rest.find_first_not_of("0123456789,"))));
    if (what == Expected::Do && first == "(") return "; put a result in an `f` variable to call it";
    if (what != Expected::Do && what != Expected::Close && what != Expected::BarOrClose && what != Expected::End)
        return "";
    if (first == "+") return "; a dot adds";
    if (first == "-") return "; to subtract, add a negative number, as in `.-1`";
    if (first.find_first_of("*/%<>") == 0) return "; the library `math` multiplies, divides and compares";
    return "";
}

} // namespace

TreeBuilder::TreeBuilder(const Source& source, OnError on_error) : source_(source), on_error_(on_error) {
    open_blocks_.emplace_back().children.push_back({.range = range_of(source.text())});
}

void TreeBuilder::warn(std::string message, Span span) {
    findings_.push_back({warning(std::move(message), span), span});
}

void TreeBuilder::report(Fault fault) {
    if (!recovers()) throw std::move(fault);
    if (findings_.size() >= most_findings) {
        fault.diagnostic().notes.push_back({"there are too many errors to read the rest of the file"});
        has_given_up_ = true;
    }
    findings_.push_back({std::move(fault.diagnostic()), fault.span, fault.kind(), std::move(fault.fixes)});
}

void TreeBuilder::push(Kind kind, std::string_view text, Name name) {
    if (Meter* meter = Meter::current()) meter->poll();
    nodes_.push_back({.kind = kind, .range = range_of(text), .name = name});
}

Node TreeBuilder::pop() {
    assert(!nodes_.empty());
    Node node = std::move(nodes_.back());
    nodes_.pop_back();
    return node;
}

void TreeBuilder::wrap(Kind kind) {
    Node parent{.kind = kind, .range = nodes_.back().range};
    parent.children.reserve(2);
    parent.children.push_back(pop());
    nodes_.push_back(std::move(parent));
}

void TreeBuilder::child(std::string_view text) {
    Node node = pop();
    nodes_.back().range.end = range_of(text).end;
    nodes_.back().children.push_back(std::move(node));
}

Name TreeBuilder::checked_name(std::string_view word) const {
    const auto fault = name_fault(word);
    if (!fault) return Name(word);
    if (word == "do") refuse(Expected::Expression, word);
    // A word cut short by a strange character is better explained by that character.
    const std::size_t end = range_of(word).end;
    if (end < source_.text().size() && static_cast<unsigned char>(source_.text()[end]) >= 0x80)
        refuse_at(formatted("a name cannot hold {}", describe_next(end)), end);
    throw Fault(formatted("`{}` is not a valid name: {}", abbreviated(word), *fault), span_of(word));
}

void TreeBuilder::note_length(Name name, Range range) {
    if (name.text().size() < long_name_size || long_names_.size() == most_long_name_warnings) return;
    if (!long_names_.emplace(name, true).second) return;
    warn(formatted("the name `{}` is long: fewer than six characters are recommended", name.text()), range.in(source_));
}

void TreeBuilder::numeral(std::string_view text) {
    if (const auto fault = numeral_fault(text)) {
        const std::string_view before = source_.text().substr(0, range_of(text).begin);
        const bool follows_point =
            before.size() > 1 && before.back() == '.' && is_digits(before.substr(before.size() - 2, 1));
        throw Fault(formatted("`{}` is not a valid literal: {}{}", abbreviated(text), *fault,
                              follows_point ? "; a dot adds, and a fraction has a comma" : ""),
                    span_of(text));
    }
    push(text.find(',') == std::string_view::npos ? Kind::Integer : Kind::Number, text);
}

void TreeBuilder::text_literal(std::string_view text) {
    if (text.find('\\') != std::string_view::npos) decode_string(span_of(text)); // To refuse a bad escape now.
    push(Kind::Text, text);
}

void TreeBuilder::boolean_literal(std::string_view text) {
    push(Kind::Boolean, text);
}

void TreeBuilder::variable_name(std::string_view text) {
    push(Kind::Variable, text, checked_name(text));
}

void TreeBuilder::member_name(std::string_view text) {
    push(Kind::Member, text, checked_name(text));
    child(text);
}

void TreeBuilder::open_bracket(std::string_view text) {
    if (++open_brackets_ > max_nesting) throw Fault(nesting_error("brackets", span_of(text)), span_of(text));
}

void TreeBuilder::close_bracket(std::string_view /*text*/) {
    --open_brackets_;
}

void TreeBuilder::constructed_type(std::string_view text) {
    push(Kind::Construct, text, Name(text));
}

void TreeBuilder::callee(std::string_view /*text*/) {
    wrap(Kind::Call);
}

void TreeBuilder::arguments(std::string_view text) {
    nodes_.back().range.end = range_of(text).end;
}

void TreeBuilder::call_in_expression(std::string_view /*text*/) {
    const Node& call = nodes_.back();
    const Name name = call.children.front().last_name();
    if (name.type() == 'm')
        throw Fault(formatted("the method `{}` cannot be called in an expression", name.text()),
                    call.range.in(source_));
}

void TreeBuilder::first_element(std::string_view /*text*/) {
    wrap(Kind::Multi);
}

void TreeBuilder::assignment(std::string_view text) {
    Node value = pop();
    wrap(Kind::Set);
    nodes_.push_back(std::move(value));
    child(text);
}

void TreeBuilder::declared_name(std::string_view text) {
    const std::string_view word = text.substr(1);
    const bool is_taken_type = is_type_letter(word) && source_.text().substr(range_of(text).end).starts_with('$') &&
                               !source_.text().substr(range_of(text).end).starts_with("$$");
    if (is_taken_type && is_builtin_type(word.front()))
        throw Fault(formatted("{} is built in, and cannot be taken", describe_type(word.front())), span_of(word));
    push(Kind::Declare, text, is_taken_type ? Name(word) : checked_name(word));
    note_length(nodes_.back().name, range_of(word));
}

void TreeBuilder::library_name(std::string_view text) {
    if (const auto lookalike = explain_lookalike(text)) throw Fault(*lookalike, span_of(text));
    if (text.starts_with('-') || text.ends_with('-') || text.find("--") != std::string_view::npos)
        throw Fault("a hyphen in a library's name must stand between two names", span_of(text));
    nodes_.back().kind = Kind::Take;
    push(Kind::Library, text);
    child(text);
}

void TreeBuilder::function_name(std::string_view text) {
    Node& function = nodes_.back();
    if (!is_callable(function.name.type()))
        throw Fault(formatted("`{}` is of type {}: only an `f` or an `m` has parameters and a body",
                              function.name.text(), describe_type(function.name.type())),
                    function.range.in(source_));
    function.kind = Kind::Function;
    push(Kind::Parameters, text);
}

void TreeBuilder::parameter_name(std::string_view text) {
    const Name name = checked_name(text);
    note_length(name, range_of(text));
    push(Kind::Parameter, text, name);
    child(text);
}

void TreeBuilder::function_header(std::string_view text) {
    HashMap<Name, bool, Name::Hash> seen;
    for (const Node& parameter : nodes_.back().children)
        if (!seen.emplace(parameter.name, true).second)
            throw Fault(formatted("two parameters are named `{}`", parameter.name.text()), parameter.range.in(source_));
    nodes_.back().range = range_of(text);
    child(text);
    open_block(pop());
}

void TreeBuilder::if_header(std::string_view text) {
    push(Kind::If, text);
    Node header = pop();
    header.children.push_back(pop());
    open_block(std::move(header));
}

void TreeBuilder::while_header(std::string_view text) {
    if_header(text);
    if (!has_given_up_) open_blocks_.back().kind = Kind::While;
}

void TreeBuilder::type_header(std::string_view text) {
    if (is_builtin_type(text.front()))
        throw Fault(formatted("{} is built in, and cannot be defined", describe_type(text.front())), span_of(text));
    push(Kind::Type, text, Name(text.substr(0, 1)));
    open_block(pop());
}

void TreeBuilder::open_block(Node header) {
    check_placement(header);
    if (depth() == max_nesting) {
        const Span span = header.range.in(source_);
        report({nesting_error("blocks", span), span});
        has_given_up_ = true;
        return;
    }
    header.children.push_back({.range = {header.range.end, header.range.end}});
    open_blocks_.push_back(std::move(header));
}

void TreeBuilder::open_unknown_block(std::string_view place) {
    open_block({.kind = Kind::Error, .is_broken = true, .range = range_of(place)});
}

void TreeBuilder::check_placement(const Node& statement) {
    if (statement.is_broken) return;
    const auto is_definition = [](const Node& open) { return open.kind == Kind::Function || open.kind == Kind::Type; };
    const bool is_member = statement.declares() && !statement.name.is_type_letter();
    if (statement.kind == Kind::Type && std::ranges::any_of(open_blocks_, is_definition))
        report({"a type cannot be defined inside a function, a method or a type", statement.range.in(source_)});
    else if (open_blocks_.back().kind == Kind::Type && !is_member && !is_in_broken_block())
        report({"a type's body can only declare members; `__me` can give them values", statement.range.in(source_)});
}

void TreeBuilder::end_of_instruction(std::string_view /*text*/) {
    check_placement(nodes_.back());
    open_blocks_.back().children.back().children.push_back(pop());
    assert(nodes_.empty() && open_brackets_ == 0);
}

void TreeBuilder::add_salvaged(Node statement, bool is_header) {
    nodes_.clear();
    open_brackets_ = 0;
    if (is_header) return open_block(std::move(statement));
    open_blocks_.back().children.back().children.push_back(std::move(statement));
}

void TreeBuilder::end_of_block(std::string_view text) {
    if (depth() == 0) throw Fault("this `do` has no instruction or block to end", span_of(text));
    close_block(text);
}

void TreeBuilder::close_block(std::string_view text) {
    assert(depth() > 0);
    Node statement = std::move(open_blocks_.back());
    open_blocks_.pop_back();
    Node& block = statement.children.back();
    block.range = {(block.children.empty() ? range_of(text) : block.children.front().range).begin, range_of(text).end};
    open_blocks_.back().children.back().children.push_back(std::move(statement));
}

void TreeBuilder::same_line(std::string_view code) {
    --happiness_;
    const auto* mood = std::ranges::find(moods, happiness_, &Mood::happiness);
    if (mood == std::end(moods)) return;
    warn(formatted("the parser {} (happiness {}): a new line should follow `do`", mood->words, happiness_),
         span_of(code.substr(0, decode_utf8(code).size)));
}

std::string TreeBuilder::describe_next(std::size_t offset) const {
    const std::string_view rest = source_.text().substr(offset);
    if (rest.empty() || rest.front() == '\n' || rest.starts_with("$$")) return "the end of the line";
    if (rest.front() == ' ' || rest.front() == '\t') return rest.front() == ' ' ? "a space" : "a tab";
    const std::size_t word = std::ranges::find_if_not(rest, is_word_character) - rest.begin();
    return formatted("`{}`", abbreviated(rest.substr(0, word > 0 ? word : decode_utf8(rest).size)));
}

void TreeBuilder::refuse_at(std::string message, std::size_t offset) const {
    const std::string_view rest = source_.text().substr(offset);
    const std::string_view next = rest.substr(0, rest.empty() || rest.front() == '\n' ? 0 : decode_utf8(rest).size);
    if (const auto lookalike = explain_lookalike(next)) message += ": " + *lookalike;
    throw Fault(std::move(message), span_of(next));
}

void TreeBuilder::refuse(Expected what, std::string_view place) const {
    const std::size_t offset = range_of(place).begin;
    const std::string_view rest = source_.text().substr(offset);
    if (what == Expected::ClosingQuote) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const auto lookalike = explain_lookalike(line);
        throw Fault("this string has no closing quote on its line" + (lookalike ? ": " + *lookalike : ""),
                    span_of(line));
    }
    refuse_at(
        formatted("expected {}, but found {}{}", wanted_words(what), describe_next(offset), advice_for(what, rest)),
        offset);
}

Node TreeBuilder::take_program() {
    const std::string_view end = source_.text().substr(source_.text().size());
    while (is_in_broken_block()) close_block(end);
    if (depth() > 0 && !has_given_up_) report({"this block has no `do` to end it", innermost_header()});
    while (depth() > 0) close_block(end);
    return std::move(open_blocks_.front().children.front());
}

} // namespace esokit::sahutorepol
