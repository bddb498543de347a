#include "sahutorepol/syntax/tree_builder.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

constexpr std::string_view indent_level = "\t ";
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
    }
    return {};
}

bool is_word_character(char letter) {
    const char lower = static_cast<char>(letter | 0x20);
    return letter == '_' || (letter >= '0' && letter <= '9') || (lower >= 'a' && lower <= 'z');
}

} // namespace

TreeBuilder::TreeBuilder(const Source& source, Indents indents) : source_(source), indents_(indents) {
    open_blocks_.emplace_back().children.push_back({.range = range_of(source.text())});
}

Range TreeBuilder::range_of(std::string_view text) const {
    const auto begin = static_cast<std::uint32_t>(text.data() - source_.text().data());
    return {begin, begin + static_cast<std::uint32_t>(text.size())};
}

void TreeBuilder::push(Kind kind, std::string_view text, Name name) {
    if (Meter* meter = Meter::current()) meter->poll();
    nodes_.push_back({.kind = kind, .range = range_of(text), .name = name});
}

Node TreeBuilder::pop() {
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
    // A word cut short by a strange character is better explained by that character.
    const std::size_t end = range_of(word).end;
    if (end < source_.text().size() && static_cast<unsigned char>(source_.text()[end]) >= 0x80)
        refuse_at(formatted("a name cannot hold {}", describe_next(end)), end);
    throw syntax_error(formatted("`{}` is not a valid name: {}", abbreviated(word), *fault), span_of(word));
}

void TreeBuilder::note_length(Name name, Range range) {
    if (name.text().size() < long_name_size || long_names_.size() == most_long_name_warnings) return;
    if (!long_names_.emplace(name, true).second) return;
    warnings_.push_back(warning(
        formatted("the name `{}` is long: fewer than six characters are recommended", name.text()), range.in(source_)));
}

void TreeBuilder::numeral(std::string_view text) {
    if (const auto fault = numeral_fault(text))
        throw syntax_error(formatted("`{}` is not a valid literal: {}", abbreviated(text), *fault), span_of(text));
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
    if (++open_brackets_ > max_nesting) throw nesting_error("brackets", span_of(text));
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
        throw syntax_error(formatted("the method `{}` cannot be called in an expression", name.text()),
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
    const bool is_taken_type = word.size() == 1 && word > "9" && word != "_" &&
                               source_.text().substr(range_of(text).end).starts_with('$') &&
                               !source_.text().substr(range_of(text).end).starts_with("$$");
    if (is_taken_type && is_builtin_type(word.front()))
        throw syntax_error(formatted("{} is built in, and cannot be taken", describe_type(word.front())),
                           span_of(word));
    push(Kind::Declare, text, is_taken_type ? Name(word) : checked_name(word));
    note_length(nodes_.back().name, range_of(word));
}

void TreeBuilder::library_name(std::string_view text) {
    if (const auto lookalike = explain_lookalike(text)) throw syntax_error(*lookalike, span_of(text));
    if (text.starts_with('-') || text.ends_with('-') || text.find("--") != std::string_view::npos)
        throw syntax_error("a hyphen in a library's name must stand between two names", span_of(text));
    nodes_.back().kind = Kind::Take;
    push(Kind::Library, text);
    child(text);
}

void TreeBuilder::function_name(std::string_view text) {
    Node& function = nodes_.back();
    if (!is_callable(function.name.type()))
        throw syntax_error(formatted("`{}` is of type {}: only an `f` or an `m` has parameters and a body",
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
            throw syntax_error(formatted("two parameters are named `{}`", parameter.name.text()),
                               parameter.range.in(source_));
    nodes_.back().range = range_of(text);
    child(text);
    open_block(pop(), text);
}

void TreeBuilder::if_header(std::string_view text) {
    push(Kind::If, text);
    Node header = pop();
    header.children.push_back(pop());
    open_block(std::move(header), text);
}

void TreeBuilder::while_header(std::string_view text) {
    if_header(text);
    open_blocks_.back().kind = Kind::While;
}

void TreeBuilder::type_header(std::string_view text) {
    if (is_builtin_type(text.front()))
        throw syntax_error(formatted("{} is built in, and cannot be defined", describe_type(text.front())),
                           span_of(text));
    push(Kind::Type, text, Name(text.substr(0, 1)));
    open_block(pop(), text);
}

void TreeBuilder::open_block(Node header, std::string_view text) {
    check_placement(header);
    if (open_blocks_.size() > max_nesting) throw nesting_error("blocks", header.range.in(source_));
    const std::uint32_t end = range_of(text).end;
    header.children.push_back({.range = {end, end}});
    open_blocks_.push_back(std::move(header));
}

void TreeBuilder::check_placement(const Node& statement) const {
    const Span span = statement.range.in(source_);
    if (statement.kind == Kind::Type && has_open_block())
        throw syntax_error("a type can be defined only at the top level", span);
    if (statement.kind == Kind::Take && has_open_block())
        throw syntax_error("a name can be taken from a library only at the top level", span);
    if (open_blocks_.back().kind == Kind::Type && statement.kind != Kind::Declare && statement.kind != Kind::Function)
        throw syntax_error("a type's body can only declare members; `__me` can give them values", span);
}

void TreeBuilder::end_of_instruction(std::string_view /*text*/) {
    check_placement(nodes_.back());
    open_blocks_.back().children.back().children.push_back(pop());
}

void TreeBuilder::end_of_block(std::string_view text) {
    if (!has_open_block()) throw syntax_error("this `do` has no instruction or block to end", span_of(text));
    Node statement = std::move(open_blocks_.back());
    open_blocks_.pop_back();
    Node& block = statement.children.back();
    block.range = {(block.children.empty() ? range_of(text) : block.children.front().range).begin, range_of(text).end};
    open_blocks_.back().children.back().children.push_back(std::move(statement));
}

void TreeBuilder::indent(std::string_view text) {
    check_indent(text, open_blocks_.size() - 1);
}

void TreeBuilder::block_end_indent(std::string_view text) {
    if (has_open_block()) check_indent(text, open_blocks_.size() - 2);
}

void TreeBuilder::check_indent(std::string_view text, std::size_t levels) const {
    if (indents_ == Indents::Ignored) return;
    std::size_t found = 0;
    while (text.substr(found * indent_level.size()).starts_with(indent_level)) ++found;
    const bool is_whole = found * indent_level.size() == text.size();
    if (is_whole && found == levels) return;

    const std::size_t end = range_of(text).end;
    if (const auto lookalike = explain_lookalike(source_.text().substr(end, utf8_size(source_.text()[end]))))
        throw syntax_error("bad indent: " + *lookalike, span_of(source_.text().substr(end, 1)));
    const Span span = span_of(text.empty() ? source_.text().substr(end, 1) : text);
    if (!is_whole) {
        const char* fault = text.find('\t') == std::string_view::npos  ? "only spaces"
                            : text.find(' ') == std::string_view::npos ? "only tabs"
                                                                       : "another mix";
        throw syntax_error(formatted("bad indent: each level is a tab and then a space, but this line has {}; "
                                     "an editor or a web page may have changed it, so type {} again",
                                     fault, counted(levels, "level")),
                           span);
    }
    Error error = syntax_error(
        formatted("bad indent: expected {} (a tab and a space each), but found {}", counted(levels, "level"), found),
        span);
    if (found > levels) throw std::move(error);
    throw with_note(std::move(error), "this block is still open; a `do` ends it",
                    open_blocks_.back().range.in(source_));
}

void TreeBuilder::same_line(std::string_view text) {
    --happiness_;
    const auto* mood = std::ranges::find(moods, happiness_, &Mood::happiness);
    if (mood == std::end(moods)) return;
    warnings_.push_back(
        warning(formatted("the parser {} (happiness {}): a new line should follow `do`", mood->words, happiness_),
                span_of(source_.text().substr(range_of(text).end, 1))));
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
    throw syntax_error(std::move(message), span_of(next));
}

void TreeBuilder::refuse(Expected what, std::string_view place) const {
    const std::size_t offset = range_of(place).begin;
    const std::string_view rest = source_.text().substr(offset);
    if (what == Expected::ClosingQuote) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const auto lookalike = explain_lookalike(line);
        throw syntax_error("this string has no closing quote on its line" + (lookalike ? ": " + *lookalike : ""),
                           span_of(line));
    }
    std::string message = formatted("expected {}, but found {}", wanted_words(what), describe_next(offset));
    if (what == Expected::Do && rest.starts_with('(')) message += "; put a result in an `f` variable to call it";
    refuse_at(std::move(message), offset);
}

Node TreeBuilder::take_program() {
    if (has_open_block()) throw syntax_error("this block has no `do` to end it", open_blocks_.back().range.in(source_));
    return std::move(open_blocks_.front().children.front());
}

} // namespace esokit::sahutorepol
