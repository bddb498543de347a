#include "sahutorepol/syntax/printer.hpp"

#include "common/error.hpp"
#include "sahutorepol/syntax/lexer.hpp"
#include "sahutorepol/syntax/parser.hpp"

namespace esokit::sahutorepol {
namespace {

bool is_spaced_lexeme(const Lexeme& lexeme) {
    return lexeme.kind != Lexeme::Kind::Library && (lexeme.is("do") || lexeme.is("|"));
}

// The gap before a comment stays, since it may line up with others.
std::string with_tidy_spaces(std::string_view code) {
    std::string line;
    Lexer lexer(code);
    Lexeme last{Lexeme::Kind::Character, code.substr(0, 0)};
    while (const std::optional<Lexeme> lexeme = lexer.next()) {
        if (lexeme->kind == Lexeme::Kind::Comment)
            return line.append(without_trailing_blanks(code.substr(last.text.data() + last.text.size() - code.data())));
        if (!line.empty() && (is_spaced_lexeme(last) || is_spaced_lexeme(*lexeme))) line += ' ';
        line += lexeme->text;
        last = *lexeme;
    }
    return line;
}

// The blocks follow from the `do`s alone. But a body that is no further in than its header suggests a lost `do`.
void require_indented(const Source& source, const CodeLine& line, const CodeLine& header) {
    if (line.starts_with_do() || !header.indent.starts_with(line.indent)) return;
    throw with_note(syntax_error("this line is inside a block, but is not indented further than the block's first line",
                                 Range::of(line.code, source).in(source)),
                    "this block is still open; a `do` ends it", Range::of(header.code, source).in(source));
}

class SahutorepolPrinter final : public Printer {
public:
    std::string format(const SourcePtr& source, const QuirkSet& /*quirks*/) const override {
        check_all_but_indents(*source);
        Vector<CodeLine> headers; // Of the open blocks.
        IndentedText text(indent_level);
        for (const std::string_view whole : split_at_newlines(source->text())) {
            std::string_view unread = whole;
            if (whole.data() == source->text().data() && whole.starts_with("#!")) {
                text.add_verbatim(whole);
            } else if (const std::optional<CodeLine> line = take_code_line(unread)) {
                if (!headers.empty()) require_indented(*source, *line, headers.back());
                text.add_code(line->indent, headers.size() - (line->starts_with_do() ? 1 : 0),
                              with_tidy_spaces(line->code));
                headers.resize(headers.size() + blocks_opened_by(line->code), *line);
            } else {
                const std::size_t start = std::min(whole.find("$$"), whole.size());
                text.add_comment(whole.substr(0, start), headers.size(), without_trailing_blanks(whole.substr(start)));
            }
        }
        return std::move(text).take();
    }
};

} // namespace

const Printer& printer() {
    static const SahutorepolPrinter instance;
    return instance;
}

} // namespace esokit::sahutorepol
