#include "shtriped/syntax/parser.hpp"

#include "common/error.hpp"
#include "common/host/polling.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

struct BracketScan {
    std::size_t code_start = 0; // Just past the last `]` that closes nothing.
    std::size_t left_open = 0;
};

BracketScan scan_brackets(std::string_view text) {
    BracketScan scan;
    for (std::size_t offset = 0; offset < text.size(); ++offset) {
        if (text[offset] == '[') ++scan.left_open;
        if (text[offset] != ']') continue;
        if (scan.left_open == 0)
            scan.code_start = offset + 1;
        else
            --scan.left_open;
    }
    return scan;
}

// Yields each line without its comments and trailing whitespace, and remembers where its bytes came from.
class Sanitizer {
public:
    explicit Sanitizer(std::string_view text) : text_(text), next_(scan_brackets(text).code_start) {}

    bool next_line() {
        if (next_ >= text_.size()) return false;
        line_.clear();
        offsets_.clear();
        bool in_inline_comment = false;
        for (std::size_t open = 0; next_ < text_.size();) {
            poll_now_and_then(next_);
            const char byte = text_[next_++];
            if (byte == '[') ++open;
            if (byte == ']') --open;
            if (open > 0 || byte == ']') continue;
            if (byte == '\n') break;
            in_inline_comment |= byte == '\\';
            if (in_inline_comment) continue;
            line_.push_back(byte);
            offsets_.push_back(static_cast<std::uint32_t>(next_ - 1));
        }
        trim();
        return true;
    }

    std::string_view line() const { return line_; }
    std::uint32_t offset_of(std::size_t column) const { return offsets_[column]; }

private:
    void trim() {
        constexpr std::string_view no_break_space = "\xC2\xA0";
        while (!line_.empty()) {
            if (line_.back() == ' ' || (line_.back() >= '\t' && line_.back() <= '\r'))
                line_.pop_back();
            else if (line().ends_with(no_break_space))
                line_.resize(line_.size() - no_break_space.size());
            else
                break;
        }
    }

    std::string_view text_;
    std::size_t next_;
    String line_;
    Vector<std::uint32_t> offsets_;
};

class Parser {
public:
    Parser(const SourcePtr& source, Names& names) : names_(names), sanitizer_(source->text()) { tree_.source = source; }

    SyntaxTree parse() {
        while (sanitizer_.next_line())
            if (!sanitizer_.line().empty()) add_line(sanitizer_.line());
        close_lines(0);
        return std::move(tree_);
    }

private:
    Span span_of(std::size_t begin, std::size_t end) const {
        return Span::between(*tree_.source, sanitizer_.offset_of(begin), sanitizer_.offset_of(end - 1) + 1);
    }

    void add_line(std::string_view text) {
        check_characters(text);
        const std::size_t indent = text.find_first_not_of(' ');
        check_indent(indent);
        if (indent > 0 && indent == open_lines_.size()) check_parameters(open_lines_.back());
        close_lines(indent);

        const std::size_t first_word = tree_.all_words.size();
        add_words(text, indent);
        open_lines_.push_back(tree_.lines.size());
        tree_.lines.push_back({static_cast<std::uint32_t>(first_word),
                               static_cast<std::uint32_t>(tree_.all_words.size() - first_word),
                               static_cast<std::uint32_t>(indent), 0});
    }

    void add_words(std::string_view text, std::size_t begin) {
        while (begin < text.size()) {
            poll_now_and_then(tree_.all_words.size());
            if (text[begin] == ' ')
                throw syntax_error("words are separated by exactly one space",
                                   span_of(begin - 1, text.find_first_not_of(' ', begin)));
            const std::size_t end = std::min(text.find(' ', begin), text.size());
            tree_.all_words.push_back({names_.intern(text.substr(begin, end - begin)), sanitizer_.offset_of(begin),
                                       sanitizer_.offset_of(end - 1) + 1});
            begin = end + 1;
        }
    }

    void close_lines(std::size_t indent) {
        for (; open_lines_.size() > indent; open_lines_.pop_back())
            tree_.lines[open_lines_.back()].next = static_cast<std::uint32_t>(tree_.lines.size());
    }

    void check_characters(std::string_view text) const {
        const auto* found = std::ranges::find_if(text, [](char byte) { return byte < ' ' || byte > '~'; });
        if (found == text.end()) return;
        const auto column = static_cast<std::size_t>(found - text.begin());
        const std::string_view character = text.substr(column, decode_utf8(text.substr(column)).size);
        const Span span = span_of(column, column + character.size());
        if (*found == '\t')
            throw syntax_error("a tab is not allowed: indent by one space per level, and put one space between words",
                               span);
        Error error = syntax_error(
            formatted("`{}` is not allowed: outside comments, code is printable ASCII", visible(character)), span);
        if (const auto cause = explain_lookalike(character)) throw with_note(std::move(error), *cause);
        throw std::move(error);
    }

    void check_indent(std::size_t indent) const {
        if (indent > 0 && open_lines_.empty())
            throw syntax_error("the first line of code must not be indented", span_of(0, indent));
        if (indent > open_lines_.size())
            throw syntax_error(formatted("the indent grows by {} spaces, but a body is indented by exactly one",
                                         indent + 1 - open_lines_.size()),
                               span_of(0, indent));
        if (indent > max_nesting) throw nesting_error("indents", span_of(indent, indent + 1));
    }

    void check_parameters(std::size_t line) {
        last_definition_with_.resize(names_.size());
        for (const Identifier& parameter : tree_.words(line).subspan(1))
            if (std::exchange(last_definition_with_[parameter.name], line + 1) == line + 1)
                throw syntax_error(
                    formatted("the parameter `{}` is repeated", abbreviated(names_.text(parameter.name))),
                    tree_.span(parameter));
    }

    Names& names_;
    Sanitizer sanitizer_;
    SyntaxTree tree_;
    Vector<std::size_t> open_lines_;           // The latest line at each indent.
    Vector<std::size_t> last_definition_with_; // By parameter name: a line's index plus one.
};

// A line that calls a built-in is whole. Any other may be the head of a definition.
bool may_start_definition(std::string_view line) {
    const bool calls_builtin =
        line.size() > 2 && builtin_names.find(line[0]) != std::string_view::npos && line[1] == ' ';
    return !line.empty() && !calls_builtin;
}

} // namespace

SyntaxTree parse(const SourcePtr& source, Names& names) {
    return Parser(source, names).parse();
}

bool needs_more_lines(std::string_view lines) {
    if (scan_brackets(lines).left_open > 0) return true;
    if (lines.ends_with("\n\n")) return false;
    if (lines.ends_with(" \n")) return true;
    bool is_open = false;
    for (Sanitizer sanitizer(lines); sanitizer.next_line();)
        if (!sanitizer.line().empty()) is_open = may_start_definition(sanitizer.line());
    return is_open;
}

} // namespace esokit::shtriped
