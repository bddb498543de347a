#include "sts/syntax/parser.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/syntax/repair.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sts {

namespace {

class TreeBuilder {
public:
    explicit TreeBuilder(const Source& source) {
        nodes_.push_back({NodeKind::Block, 0, 0, static_cast<std::uint32_t>(source.text().size())});
    }

    // How many brackets are open. Each lies in an open expression.
    std::size_t depth() const { return open_.size() / 2; }

    bool accepts(Lexeme lexeme) const {
        switch (lexeme.kind) {
        case Lexeme::Opener: return depth() < max_nesting;
        case Lexeme::Closer: return depth() != 0;
        case Lexeme::End: return depth() == 0;
        default: return lexeme.kind != Lexeme::OpenString;
        }
    }

    void add(Lexeme lexeme) {
        switch (lexeme.kind) {
        case Lexeme::Word: return add_item(NodeKind::Word, lexeme);
        case Lexeme::Quoted: return add_item(NodeKind::Quoted, lexeme);
        case Lexeme::Number: return add_item(NodeKind::Number, lexeme);
        case Lexeme::Variable: return add_item(NodeKind::Variable, lexeme);
        case Lexeme::OpenString: return add_item(NodeKind::Error, lexeme);
        case Lexeme::Opener: start_expression(lexeme); return open(NodeKind::Block, lexeme);
        case Lexeme::Comment: return;
        default: break;
        }
        if (is_in_expression()) close();
        if (lexeme.kind == Lexeme::StrayCloser || lexeme.kind == Lexeme::MissingCloser)
            add_leaf(NodeKind::Error, lexeme);
        if (lexeme.kind == Lexeme::Closer || lexeme.kind == Lexeme::MissingCloser) {
            last_item_end_ = lexeme.end();
            close();
        }
    }

    Vector<Node> finish() {
        assert(open_.empty());
        nodes_.front().end = next_id();
        return std::move(nodes_);
    }

private:
    NodeId next_id() const { return static_cast<NodeId>(nodes_.size()); }
    bool is_in_expression() const { return open_.size() % 2 == 1; }

    void start_expression(Lexeme item) {
        if (!is_in_expression()) open(NodeKind::Expression, item);
    }

    void add_item(NodeKind kind, Lexeme item) {
        start_expression(item);
        add_leaf(kind, item);
        last_item_end_ = item.end();
    }

    void add_leaf(NodeKind kind, Lexeme lexeme) {
        nodes_.push_back({kind, next_id() + 1, lexeme.offset, lexeme.length});
    }

    void open(NodeKind kind, Lexeme first) {
        open_.push_back(next_id());
        nodes_.push_back({kind, 0, first.offset, 0});
    }

    void close() {
        Node& node = nodes_[open_.back()];
        open_.pop_back();
        node.end = next_id();
        node.length = last_item_end_ - node.offset;
    }

    Vector<Node> nodes_;
    Vector<NodeId> open_; // Expressions and blocks by turns.
    std::uint32_t last_item_end_ = 0;
};

// Gives the first lexeme that the grammar refuses, if any.
template <class Notice>
std::optional<Lexeme> build_strictly(Scanner scanner, TreeBuilder& builder, Notice notice) {
    for (;;) {
        const Lexeme lexeme = scanner.next();
        if (!builder.accepts(lexeme)) return lexeme;
        builder.add(lexeme);
        notice(lexeme);
        if (lexeme.kind == Lexeme::End) return std::nullopt;
    }
}

// Where the grammar refused an opener, brackets nest too deeply. That is a fault of its own, unless it comes of
// statements before it that were left open.
Repair repair_after(Lexeme refused, const Source& source, const Quirks& quirks) {
    Repair repaired = repair(source.text(), quirks);
    if (refused.kind == Lexeme::Opener) {
        const auto later = std::ranges::lower_bound(repaired.faults, refused.offset, {}, &Lexeme::offset);
        const bool is_cascade =
            std::any_of(repaired.faults.begin(), later, [](Lexeme fault) { return fault.kind == Lexeme::Opener; });
        if (!is_cascade) repaired.faults.insert(later, {Lexeme::DeepOpener, refused.offset, 1});
    }
    assert(!repaired.faults.empty());
    return repaired;
}

} // namespace

SyntaxTree parse(const SourcePtr& source, const Quirks& quirks) {
    TreeBuilder builder(*source);
    if (const std::optional<Lexeme> refused = build_strictly(Scanner(source->text(), quirks), builder, [](Lexeme) {})) {
        if (refused->kind == Lexeme::Opener) throw describe_fault(*source, {Lexeme::DeepOpener, refused->offset, 1});
        throw describe_fault(*source, repair_after(*refused, *source, quirks).faults.front());
    }
    return {source, builder.finish()};
}

PartialTree parse_partly(const SourcePtr& source, const Quirks& quirks) {
    Vector<Lexeme> trivia;
    const auto keep_trivia = [&](Lexeme lexeme) {
        if (lexeme.kind == Lexeme::Comment || lexeme.kind == Lexeme::Opener || lexeme.kind == Lexeme::Closer ||
            lexeme.kind == Lexeme::StrayCloser)
            trivia.push_back(lexeme);
    };
    TreeBuilder builder(*source);
    Repair repaired;
    if (const std::optional<Lexeme> refused = build_strictly(Scanner(source->text(), quirks), builder, keep_trivia)) {
        repaired = repair_after(*refused, *source, quirks);
        builder = TreeBuilder(*source);
        trivia.clear();
        for (const Lexeme lexeme : repaired.lexemes) {
            builder.add(lexeme);
            keep_trivia(lexeme);
        }
    }
    return {{source, builder.finish()}, std::move(trivia), std::move(repaired.faults)};
}

Error describe_fault(const Source& source, Lexeme fault) {
    const Span span{&source, fault.offset, 1};
    if (fault.kind == Lexeme::DeepOpener) return nesting_error("brackets", span);
    Error error = syntax_error(fault.kind == Lexeme::OpenString ? "this string is never closed"
                               : fault.kind == Lexeme::Opener   ? formatted("this `{}` is never closed", span.text())
                                                                : formatted("this `{}` closes nothing", span.text()),
                               span);
    // A line of many faults is not searched again for each.
    constexpr std::size_t longest_searched = 1000;
    const std::string_view line = source.line(source.line_number(fault.offset));
    if (line.size() <= longest_searched) note_lookalike(error.diagnostic(), line);
    return error;
}

bool is_unfinished(std::string_view lines) {
    const Source source("", lines);
    TreeBuilder builder(source);
    std::size_t lines_end = 0; // Of the last newline that ends a line.
    const std::optional<Lexeme> refused = build_strictly(Scanner(source.text()), builder, [&](Lexeme lexeme) {
        if (lexeme.kind == Lexeme::Newline) lines_end = lexeme.end();
    });
    if (refused) return refused->kind == Lexeme::End || refused->kind == Lexeme::OpenString;
    return source.text().ends_with("\\\n") && lines_end != source.text().size();
}

std::size_t indent_after(std::string_view lines) {
    Vector<std::size_t> levels; // Inside each open bracket.
    std::size_t line_level = 0; // Of the line so far, which a closer takes back to where its opener stands.
    bool is_continued = false;
    const auto inner_level = [&] { return levels.empty() ? 0 : levels.back(); };
    Scanner scanner(lines);
    for (Lexeme lexeme = scanner.next(); lexeme.kind != Lexeme::End; lexeme = scanner.next()) {
        is_continued = lexeme.kind != Lexeme::Newline && lexeme.kind != Lexeme::Comment;
        if (lexeme.kind == Lexeme::OpenString) return 0; // An indent would be part of the string.
        if (lexeme.kind == Lexeme::Newline) line_level = inner_level();
        if (lexeme.kind == Lexeme::Opener) levels.push_back(line_level + 1);
        if (lexeme.kind == Lexeme::Closer && !levels.empty()) {
            line_level = levels.back() - 1;
            levels.pop_back();
        }
    }
    is_continued = is_continued && (lines.ends_with("\\\n") || lines.ends_with('\\'));
    return is_continued ? std::max(inner_level(), line_level + 1) : inner_level();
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
