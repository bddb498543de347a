#include "sts/syntax/parser.hpp"

#include "common/error.hpp"
#include "common/host/meter.hpp"
#include "common/text.hpp"
#include "sts/syntax/grammar.hpp"

#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>

namespace esokit::sts {

namespace {

class TreeBuilder {
public:
    explicit TreeBuilder(const Source& source) : source_(source) {
        nodes_.push_back({NodeKind::Block, 0, 0, static_cast<std::uint32_t>(source.text().size())});
    }

    void add_word(NodeKind kind, std::string_view text) {
        const Span span = span_of(text);
        nodes_.push_back({kind, next_id() + 1, span.offset, span.length});
        last_item_end_ = span.offset + span.length;
        if (Meter* meter = Meter::current()) meter->poll();
    }

    void open_expression(std::string_view here) { open(NodeKind::Expression, here); }
    void close_expression() { close(); }

    void open_block(std::string_view opener) {
        // Each open block lies in an open expression.
        if (open_.size() / 2 >= max_nesting) throw nesting_error("brackets", span_of(opener));
        open(NodeKind::Block, opener);
    }

    void close_block(std::string_view closer) {
        last_item_end_ = span_of(closer).offset + 1;
        close();
    }

    void continue_line(std::string_view text) { wants_more_ = span_of(text).offset + 2 == source_.text().size(); }

    [[noreturn]] void refuse_open_block() {
        const std::string_view opener = source_.text().substr(nodes_[open_.back()].offset, 1);
        wants_more_ = true;
        refuse(formatted("this `{}` is never closed", opener), opener);
    }

    [[noreturn]] void refuse_open_string(std::string_view quote) {
        wants_more_ = true;
        refuse("this string is never closed", quote);
    }

    [[noreturn]] void refuse(std::string message, std::string_view text) const {
        Error error = syntax_error(std::move(message), span_of(text));
        note_lookalike(error.diagnostic(), source_.line(source_.line_number(span_of(text).offset)));
        throw Error(std::move(error));
    }

    bool wants_more() const { return wants_more_; }

    Vector<Node> finish() {
        nodes_.front().end = next_id();
        return std::move(nodes_);
    }

private:
    NodeId next_id() const { return static_cast<NodeId>(nodes_.size()); }

    Span span_of(std::string_view text) const {
        const auto offset = static_cast<std::size_t>(text.data() - source_.text().data());
        return Span::between(source_, offset, offset + text.size());
    }

    void open(NodeKind kind, std::string_view text) {
        open_.push_back(next_id());
        nodes_.push_back({kind, 0, span_of(text).offset, 0});
    }

    void close() {
        Node& node = nodes_[open_.back()];
        open_.pop_back();
        node.end = next_id();
        node.length = last_item_end_ - node.offset;
    }

    const Source& source_;
    Vector<Node> nodes_;
    Vector<NodeId> open_;
    std::uint32_t last_item_end_ = 0;
    bool wants_more_ = false;
};

template <class Rule>
struct Build : tao::pegtl::nothing<Rule> {};

// An action that passes the matched text to a member of the builder.
template <auto member>
struct Tell {
    template <class Matched>
    static void apply(const Matched& matched, TreeBuilder& builder) {
        (builder.*member)(matched.string_view());
    }
};

template <NodeKind kind>
struct AddWord {
    template <class Matched>
    static void apply(const Matched& matched, TreeBuilder& builder) {
        builder.add_word(kind, matched.string_view());
    }
};

// clang-format off
template <> struct Build<grammar::Word> : AddWord<NodeKind::Word> {};
template <> struct Build<grammar::Quoted> : AddWord<NodeKind::Quoted> {};
template <> struct Build<grammar::Number> : AddWord<NodeKind::Number> {};
template <> struct Build<grammar::Variable> : AddWord<NodeKind::Variable> {};
template <> struct Build<grammar::Opener> : Tell<&TreeBuilder::open_block> {};
template <> struct Build<grammar::Closer> : Tell<&TreeBuilder::close_block> {};
template <> struct Build<grammar::ExpressionStart> : Tell<&TreeBuilder::open_expression> {};
template <> struct Build<grammar::Continuation> : Tell<&TreeBuilder::continue_line> {};
template <> struct Build<grammar::StrayQuote> : Tell<&TreeBuilder::refuse_open_string> {};
// clang-format on

template <>
struct Build<grammar::Expression> {
    static void apply0(TreeBuilder& builder) { builder.close_expression(); }
};

template <>
struct Build<grammar::MissingCloser> {
    static void apply0(TreeBuilder& builder) { builder.refuse_open_block(); }
};

template <>
struct Build<grammar::StrayCloser> {
    template <class Matched>
    static void apply(const Matched& matched, TreeBuilder& builder) {
        builder.refuse(formatted("this `{}` closes nothing", matched.string_view()), matched.string_view());
    }
};

void run_grammar(const Source& source, TreeBuilder& builder) {
    const std::string_view text = source.text();
    tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> input(text.data(), text.size(), "");
    tao::pegtl::parse<grammar::Program, Build>(input, builder);
}

} // namespace

SyntaxTree parse(const SourcePtr& source, const Quirks& /*quirks*/) {
    TreeBuilder builder(*source);
    run_grammar(*source, builder);
    return {source, builder.finish()};
}

bool is_unfinished(std::string_view lines) {
    const Source source("", lines);
    TreeBuilder builder(source);
    try {
        run_grammar(source, builder);
    } catch (const Error&) {
        return builder.wants_more();
    }
    return builder.wants_more();
}

std::optional<Diagnostic> lookalike_warning(const SyntaxTree& tree, NodeId node) {
    if (tree.kind(node) != NodeKind::Word && tree.kind(node) != NodeKind::Number) return std::nullopt;
    const std::string_view word = tree.written(node);
    const bool opens_quote = word.starts_with("\u201c") || word.starts_with('\x93'); // In UTF-8 or Windows-1252.
    if (!opens_quote && word.find("\u00a0") == std::string_view::npos) return std::nullopt;
    std::optional<std::string> cause = explain_lookalike(word);
    return cause ? std::optional(warning(std::move(*cause), tree.span(node))) : std::nullopt;
}

void note_lookalike(Diagnostic& diagnostic, std::string_view text) {
    if (std::optional<std::string> cause = explain_lookalike(text)) diagnostic.notes.push_back({std::move(*cause)});
}

} // namespace esokit::sts
