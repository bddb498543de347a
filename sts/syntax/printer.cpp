#include "sts/syntax/printer.hpp"

#include "common/text.hpp"
#include "sts/syntax/parser.hpp"

#include <algorithm>

namespace esokit::sts {
namespace {

// Indents by one level for each line whose brackets are open or that is continued, and spaces the lexemes.
class ScriptFormatter {
public:
    explicit ScriptFormatter(std::string_view script) : script_(script) {}

    std::string format(const Quirks& quirks) && {
        Scanner scanner(script_, quirks);
        for (;;) {
            const Lexeme lexeme = scanner.next();
            add_gap(script_.substr(last_.end(), lexeme.offset - last_.end()), lexeme);
            add_lexeme(lexeme);
            if (lexeme.kind == Lexeme::End) return std::move(text_).take();
            last_ = lexeme;
        }
    }

private:
    struct OpenBracket {
        std::size_t line_level;
        std::size_t statement_level;
    };

    std::string_view written(Lexeme lexeme) const { return script_.substr(lexeme.offset, lexeme.length); }
    std::size_t inner_level() const { return open_.empty() ? 0 : open_.back().line_level + 1; }

    // A gap holds blanks, backslashes that continue the line, and backslashes that are dropped.
    void add_gap(std::string_view gap, Lexeme next) {
        for (std::size_t end = gap.find('\n'); end != std::string_view::npos; end = gap.find('\n')) {
            // No space is added, since without one the quirk `backslash-needs-space` reads another program.
            add_blanks(gap.substr(0, end - 1), end == 1 ? "" : " ");
            line_ += '\\';
            end_line();
            level_ = statement_level_ + 1;
            gap.remove_prefix(end + 1);
        }
        add_blanks(gap, next.kind == Lexeme::Comment ? gap : space_before(next, !gap.empty()));
    }

    void add_blanks(std::string_view gap, std::string_view space) {
        if (line_.empty()) {
            old_indent_ = indent_of_line(gap);
            gap.remove_prefix(old_indent_.size());
            space = "";
        }
        line_ += gap.find('\\') != std::string_view::npos ? gap : space;
    }

    std::string_view space_before(Lexeme next, bool had_space) const {
        // The space keeps a word's last backslash from continuing the line.
        if (next.kind == Lexeme::Newline) return had_space && line_.ends_with('\\') ? " " : "";
        if (next.kind == Lexeme::End || next.kind == Lexeme::Semicolon) return "";
        if (last_.kind != Lexeme::Opener && next.kind != Lexeme::Closer) return " ";
        // Both `{ a }` and `{a}` are in common use.
        return had_space && (written(last_) == "{" || written(next) == "}") ? " " : "";
    }

    void add_lexeme(Lexeme lexeme) {
        if (lexeme.kind == Lexeme::Newline || lexeme.kind == Lexeme::End) {
            end_line();
            level_ = statement_level_ = inner_level();
            return;
        }
        if (lexeme.kind == Lexeme::Opener) {
            open_.push_back({has_closed_line_ ? statement_level_ : level_, statement_level_});
        }
        if (lexeme.kind == Lexeme::Closer) {
            if (!has_items_) level_ = open_.back().line_level;
            has_closed_line_ = has_closed_line_ || open_.back().line_level < level_;
            statement_level_ = open_.back().statement_level;
            open_.pop_back();
        }
        has_items_ = has_items_ || lexeme.kind != Lexeme::Closer;
        line_ += lexeme.kind == Lexeme::Comment ? without_trailing_blanks(written(lexeme)) : written(lexeme);
    }

    void end_line() {
        const std::size_t level = std::min(level_, IndentedText::max_free_levels);
        if (line_.starts_with('#'))
            text_.add_comment(old_indent_, level, line_);
        else
            text_.add_code(old_indent_, level, line_);
        line_.clear();
        has_items_ = has_closed_line_ = false;
    }

    std::string_view script_;
    IndentedText text_{"    "};
    Lexeme last_{Lexeme::Newline, 0, 0};
    Vector<OpenBracket> open_;
    std::size_t statement_level_ = 0; // Of the line on which the current statement began.

    std::string line_;
    std::string_view old_indent_;
    std::size_t level_ = 0;
    bool has_items_ = false;       // More than closers.
    bool has_closed_line_ = false; // It has ended a block that began further out, as `x) {` does.
};

std::string quoted_literal(std::string_view text) {
    return in_quotes(text, '"', "abefnrtv\\'\"?0", true);
}

// To a shell command, a bare word and a quoted one differ. These built-in actions are common, and take both alike.
bool ignores_quotes(std::string_view action) {
    constexpr std::string_view actions[] = {"print", "stdout-write", "stderr-write", "stdin-read", "string",
                                            "array", "local",        "global",       "set",        "pass",
                                            "==",    "!=",           "import"};
    return std::ranges::find(actions, action) != std::end(actions);
}

void append_compact(std::string& script, const SyntaxTree& tree, NodeId block) {
    for (NodeId expression = block + 1; expression < tree.end(block); expression = tree.end(expression)) {
        if (expression != block + 1) script += ';';
        const bool may_unquote = ignores_quotes(tree.written(expression + 1));
        for (NodeId item = expression + 1; item < tree.end(expression); item = tree.end(item)) {
            if (tree.is_block(item)) {
                script += tree.written(item).front();
                append_compact(script, tree, item);
                script += tree.written(item).back();
            } else if (tree.kind(item) != NodeKind::Quoted) {
                append_lexeme(script, tree.written(item));
            } else {
                const String text = tree.string(item);
                append_lexeme(script, may_unquote ? string_literal(text) : quoted_literal(text));
            }
        }
    }
}

class ScriptPrinter final : public Printer {
public:
    std::string format(const SourcePtr& source, const QuirkSet& quirks) const override {
        parse(source, Quirks(quirks));
        return ScriptFormatter(source->text()).format(Quirks(quirks));
    }

    std::string compact(const SourcePtr& source, const QuirkSet& quirks) const override {
        std::string script;
        append_compact(script, parse(source, Quirks(quirks)), SyntaxTree::root);
        return script;
    }

    std::vector<TextProgram> programs_writing(std::string_view text, const QuirkSet& quirks,
                                              std::optional<std::uint64_t> /*max_steps*/) const override {
        return search_for_text(text, Quirks(quirks));
    }
};

} // namespace

const Printer& printer() {
    static const ScriptPrinter instance;
    return instance;
}

std::string nth_name(std::size_t index) {
    return nth_word("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_@?:,.='`", index);
}

std::string string_literal(std::string_view text) {
    const Lexeme lexeme = Scanner(text).next();
    // A run warns of a bare word that holds a typographic quote or space.
    const bool is_word = lexeme.kind == Lexeme::Word && lexeme.length == text.size() &&
                         text.find('\0') == std::string_view::npos && !explain_lookalike(text);
    return is_word ? std::string(text) : quoted_literal(text);
}

void append_lexeme(std::string& script, std::string_view lexeme) {
    const auto is_in_word = [](char byte) {
        return std::string_view("()[]{};\"").find(byte) == std::string_view::npos;
    };
    if (!script.empty() && is_in_word(script.back()) && is_in_word(lexeme.front())) script += ' ';
    script += lexeme;
}

} // namespace esokit::sts
