#include "sahutorepol/syntax/printer.hpp"

#include "common/error.hpp"
#include "common/repeats.hpp"
#include "sahutorepol/syntax/lexer.hpp"
#include "sahutorepol/syntax/literals.hpp"
#include "sahutorepol/syntax/parser.hpp"

#include <algorithm>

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

std::string shortest_literal(std::string_view text) {
    const char quote = std::ranges::count(text, '"') > std::ranges::count(text, '\'') ? '\'' : '"';
    return in_quotes(text, quote, "ntr\\'\"0abfvxu", false);
}

// Lines are not joined, since the parser would warn of its unhappiness.
void append_compact_line(std::string& program, const Source& source, std::string_view code) {
    Lexer lexer(code);
    Lexeme::Kind last = Lexeme::Kind::Character;
    for (auto lexeme = lexer.next(); lexeme && lexeme->kind != Lexeme::Kind::Comment; lexeme = lexer.next()) {
        const bool would_join =
            last != Lexeme::Kind::Character && last != Lexeme::Kind::Quoted && lexeme->kind == Lexeme::Kind::Identifier;
        if (would_join) program += ' ';
        last = lexeme->kind;
        if (last == Lexeme::Kind::Quoted)
            program += shortest_literal(decode_string(Range::of(lexeme->text, source).in(source)));
        else
            program += lexeme->text;
    }
}

// Dots join their elements from the right, after the first: `a.b.c` is a, c, b.
std::string joined_by_dots(const StraightLineGrammar::Sequence& sequence) {
    std::vector<Phrase> phrases = phrases_of(sequence);
    std::reverse(phrases.begin() + 1, phrases.end());
    std::string expression;
    for (const Phrase& phrase : phrases)
        expression.append(expression.empty() ? "" : ".")
            .append(phrase.rule ? nth_name("s", *phrase.rule) : shortest_literal(phrase.text));
    return expression;
}

// One call, with a variable for each thing that the text repeats.
std::string program_of(const StraightLineGrammar& grammar) {
    std::string program;
    for (std::size_t rule = 0; rule < grammar.rules.size(); ++rule) {
        const std::string value = joined_by_dots(grammar.rules[rule]);
        program += formatted("${0} do\n{0}${1}{2}do\n", nth_name("s", rule), value,
                             is_word_character(value.back()) ? " " : "");
    }
    return program + formatted("$S__ do\nS__-m__w({})do", joined_by_dots(grammar.start));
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

    std::string compact(const SourcePtr& source, const QuirkSet& /*quirks*/) const override {
        check_all_but_indents(*source);
        std::string_view rest = source->text();
        if (rest.starts_with("#!")) rest.remove_prefix(std::min(rest.size(), rest.find('\n')));
        std::string program;
        std::size_t depth = 0;
        while (const std::optional<CodeLine> line = take_code_line(rest)) {
            if (!program.empty()) program += '\n';
            for (std::size_t level = line->starts_with_do() ? 1 : 0; level < depth; ++level) program += indent_level;
            append_compact_line(program, *source, line->code);
            depth += blocks_opened_by(line->code);
        }
        return program;
    }

    std::vector<TextProgram> programs_writing(std::string_view text, const QuirkSet& /*quirks*/,
                                              std::optional<std::uint64_t> /*max_steps*/) const override {
        if (text.empty()) return {{""}};
        std::vector<TextProgram> programs;
        constexpr std::size_t use = std::string_view(R"(".s__.")").size();
        constexpr std::size_t definition = std::string_view("$s__ do\ns__$''do\n").size();
        for (const StraightLineGrammar& grammar : grammars_of_text(text, use, definition))
            programs.push_back({program_of(grammar)});
        return programs;
    }
};

} // namespace

const Printer& printer() {
    static const SahutorepolPrinter instance;
    return instance;
}

std::string nth_name(std::string_view kind, std::size_t index) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    const std::string type(1, kind.front());
    std::vector<std::string> forms;
    if (!kind.ends_with(local_kind)) forms.push_back(type + "__");
    if (!kind.ends_with(global_kind)) forms.insert(forms.end(), {'_' + type + '_', "__" + type});
    if (index < forms.size()) return forms[index];

    index -= forms.size();
    const std::string tail = nth_word(letters, index / forms.size());
    const std::string name = forms[index % forms.size()] + tail;
    // A constructor or a conversion would run by its name. No other form ends in an underscore after the tail.
    return is_special_member(Name(name)) ? '_' + type + tail + '_' : name;
}

} // namespace esokit::sahutorepol
