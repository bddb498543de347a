#include "shtriped/syntax/parser.hpp"

#include "common/error.hpp"
#include "common/host/polling.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace esokit::shtriped {
namespace {

// The bytes of the space at the start of the text, or of what was surely meant as one. 0 if there is none.
std::size_t blank_size(std::string_view text) {
    if (text.empty()) return 0;
    if (text[0] == ' ' || text[0] == '\t') return 1;
    return text[0] == no_break_space[0] && text.starts_with(no_break_space) ? no_break_space.size() : 0;
}

class Parser {
public:
    Parser(const SourcePtr& source, Names& names, Analysis* analysis, Vector<ByteRange>* comments)
        : names_(names), analysis_(analysis), sanitizer_(source->text(), comments) {
        tree_.source = source;
    }

    SyntaxTree parse() {
        while (sanitizer_.next_line())
            if (!sanitizer_.line().empty()) add_line(sanitizer_.line());
        close_lines(0);
        for (const auto& [finding, line] : misindented_) offer_to_indent(analysis_->findings[finding], line);
        return std::move(tree_);
    }

private:
    // An indent as it is written.
    struct Margin {
        std::size_t width = 0; // In blanks.
        std::size_t bytes = 0;
    };
    struct OpenLine {
        std::size_t line;
        std::size_t width;
    };

    Span span_of(std::size_t begin, std::size_t end) const {
        return Span::between(*tree_.source, sanitizer_.offset_of(begin), sanitizer_.offset_of(end - 1) + 1);
    }

    Analysis::Finding& report(const Error& error, Span span) {
        if (analysis_ == nullptr) throw Error(error);
        return analysis_->add_error(error, span);
    }
    Analysis::Finding& report(std::string message, Span span) {
        return report(syntax_error(std::move(message), span), span);
    }

    void add_line(std::string_view text) {
        Margin margin;
        for (; blank_size(text.substr(margin.bytes)) != 0; ++margin.width)
            margin.bytes += blank_size(text.substr(margin.bytes));
        assert(margin.bytes < text.size()); // The line was trimmed.

        const std::size_t depth = depth_of(margin.width);
        if (depth > max_nesting) return refuse_nesting(margin);
        if (depth > 0 && depth == open_lines_.size()) check_parameters(open_lines_.back().line);
        const bool is_indent_sound = check_indent(text, margin, depth);
        close_lines(depth);

        const std::size_t first_word = tree_.all_words.size();
        const bool are_words_sound = add_words(text, margin.bytes);
        open_lines_.push_back({tree_.lines.size(), margin.width});
        tree_.lines.push_back({static_cast<std::uint32_t>(first_word),
                               static_cast<std::uint32_t>(tree_.all_words.size() - first_word), 0,
                               static_cast<std::uint16_t>(depth), !is_indent_sound || !are_words_sound});
        if (analysis_ != nullptr) margins_.push_back({margin.width, margin_span(margin)});
    }

    // Lines that share a wrong indent are siblings, so only the first of them is at fault.
    std::size_t depth_of(std::size_t width) const {
        std::size_t depth = open_lines_.size();
        while (depth > 0 && open_lines_[depth - 1].width >= width) --depth;
        if (depth == 0 || depth < open_lines_.size() || width == open_lines_.back().width + 1) return depth;
        // What is indented too far below a call of a built-in is hardly meant as a body.
        const auto above = tree_.words(open_lines_.back().line);
        return above.size() == 2 && builtin_named(above[0].name) ? depth - 1 : depth;
    }

    // The lines that are too deep are left out.
    void refuse_nesting(Margin margin) {
        const Span span = span_of(margin.bytes, margin.bytes + 1);
        if (!std::exchange(tree_.lines[open_lines_.back().line].is_broken, true))
            report(nesting_error("indents", span), span);
    }

    bool check_indent(std::string_view text, Margin margin, std::size_t depth) {
        const std::size_t expected = depth == 0 ? 0 : open_lines_[depth - 1].width + 1;
        const bool is_like_sibling = depth < open_lines_.size() && open_lines_[depth].width == margin.width;
        if (const std::size_t column = text.find_first_not_of(' '); column < margin.bytes)
            refuse_character(text, column);
        else if (margin.width == expected || is_like_sibling)
            return true;
        else if (tree_.lines.empty())
            report("the first line of code must not be indented", span_of(0, margin.bytes));
        else if (const std::size_t above = open_lines_.back().width; margin.width > above)
            report(
                formatted("the indent grows by {} spaces, but a body is indented by exactly one", margin.width - above),
                span_of(0, margin.bytes));
        else
            report("the indent matches that of no line around it", span_of(0, margin.bytes));

        // Each offer copies a block, so a file with thousands of faults gets few.
        constexpr std::size_t most_offers = 100;
        if (misindented_.size() < most_offers)
            misindented_.emplace_back(analysis_->findings.size() - 1, tree_.lines.size());
        return false;
    }

    // It has no source if a block comment breaks the indent up.
    Span margin_span(Margin margin) const {
        const Span span = Span::between(*tree_.source, sanitizer_.offset_of(0), sanitizer_.offset_of(margin.bytes));
        return span.length == margin.bytes ? span : Span{};
    }

    // The lines that follow at this indent or deeper move with it.
    void offer_to_indent(Analysis::Finding& finding, std::size_t first) const {
        const std::string_view text = tree_.source->text();
        const std::size_t begin = margins_[first].span.offset;
        std::size_t end = begin;
        std::string replacement;
        for (std::size_t line = first; line < margins_.size() && margins_[line].width >= margins_[first].width;
             ++line) {
            const Span margin = margins_[line].span;
            if (margin.source == nullptr) return;
            replacement.append(text.substr(end, margin.offset - end)).append(tree_.lines[line].depth, ' ');
            end = margin.offset + margin.length;
        }
        finding.fixes.push_back(
            {"Indent by one space per level", Span::between(*tree_.source, begin, end), std::move(replacement)});
    }

    // Only the first fault among a line's words is reported.
    bool add_words(std::string_view text, std::size_t begin) {
        bool is_sound = true;
        while (begin < text.size()) {
            poll_now_and_then(tree_.all_words.size());
            std::size_t end = begin;
            for (; end < text.size(); ++end) {
                if (text[end] > ' ' && text[end] <= '~') continue;
                if (blank_size(text.substr(end)) > 0) break;
                if (std::exchange(is_sound, false)) refuse_character(text, end);
            }
            tree_.all_words.push_back({names_.intern(text.substr(begin, end - begin)), sanitizer_.offset_of(begin),
                                       sanitizer_.offset_of(end - 1) + 1});
            for (begin = end; blank_size(text.substr(begin)) != 0;) begin += blank_size(text.substr(begin));
            const std::string_view gap = text.substr(end, begin - end);
            if ((gap.size() > 1 || gap.starts_with('\t')) && std::exchange(is_sound, false))
                refuse_gap(text, end, begin);
        }
        return is_sound;
    }

    void refuse_gap(std::string_view text, std::size_t begin, std::size_t end) {
        const Span gap = span_of(begin, end);
        const std::size_t column = text.find_first_not_of(' ', begin);
        Analysis::Finding& finding =
            column < end ? refuse_character(text, column) : report("words are separated by exactly one space", gap);
        if (gap.length == end - begin) finding.fixes.push_back({"Put one space between the words", gap, " "});
    }

    Analysis::Finding& refuse_character(std::string_view text, std::size_t column) {
        const std::string_view character = text.substr(column, decode_utf8(text.substr(column)).size);
        const Span span = span_of(column, column + character.size());
        if (character == "\t")
            return report("a tab is not allowed: indent by one space per level, and put one space between words", span);
        const Error error = syntax_error(
            formatted("`{}` is not allowed: outside comments, code is printable ASCII", visible(character)), span);
        const auto cause = explain_lookalike(character);
        return report(cause ? with_note(error, *cause) : error, span);
    }

    void close_lines(std::size_t depth) {
        for (; open_lines_.size() > depth; open_lines_.pop_back())
            tree_.lines[open_lines_.back().line].next = static_cast<std::uint32_t>(tree_.lines.size());
    }

    void check_parameters(std::size_t line) {
        last_definition_with_.resize(names_.size());
        for (const Identifier& parameter : tree_.words(line).subspan(1))
            if (std::exchange(last_definition_with_[parameter.name], line + 1) == line + 1) {
                report(formatted("the parameter `{}` is repeated", abbreviated(names_.text(parameter.name))),
                       tree_.span(parameter));
                tree_.lines[line].is_broken = true;
            }
    }

    struct WrittenMargin {
        std::size_t width;
        Span span;
    };

    Names& names_;
    Analysis* analysis_; // Null if the first fault is thrown.
    Sanitizer sanitizer_;
    SyntaxTree tree_;
    Vector<OpenLine> open_lines_;              // The latest line at each depth.
    Vector<std::size_t> last_definition_with_; // By parameter name: a line's index plus one.

    // Only for an analysis.
    Vector<WrittenMargin> margins_;                           // By line.
    Vector<std::pair<std::size_t, std::size_t>> misindented_; // A finding's index, and its line's.
};

// A line that calls a built-in is whole. Any other may be the head of a definition.
bool may_start_definition(std::string_view line) {
    const bool calls_builtin =
        line.size() > 2 && builtin_names.find(line[0]) != std::string_view::npos && line[1] == ' ';
    return !line.empty() && !calls_builtin;
}

} // namespace

SyntaxTree parse(const SourcePtr& source, Names& names) {
    return Parser(source, names, nullptr, nullptr).parse();
}

SyntaxTree parse(const SourcePtr& source, Names& names, Analysis& analysis, Vector<ByteRange>& comments) {
    return Parser(source, names, &analysis, &comments).parse();
}

bool needs_more_lines(std::string_view lines) {
    if (ends_in_block_comment(lines)) return true;
    if (lines.ends_with("\n\n")) return false;
    if (lines.ends_with(" \n")) return true;
    bool is_open = false;
    for (Sanitizer sanitizer(lines); sanitizer.next_line();)
        if (!sanitizer.line().empty()) is_open = may_start_definition(sanitizer.line());
    return is_open;
}

} // namespace esokit::shtriped
