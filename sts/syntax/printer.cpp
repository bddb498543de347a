#include "sts/syntax/printer.hpp"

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

class ScriptPrinter final : public Printer {
public:
    std::string format(const SourcePtr& source, const QuirkSet& quirks) const override {
        parse(source, Quirks(quirks));
        return ScriptFormatter(source->text()).format(Quirks(quirks));
    }
};

} // namespace

const Printer& printer() {
    static const ScriptPrinter instance;
    return instance;
}

} // namespace esokit::sts
