#include "sahutorepol/syntax/lexer.hpp"

#include "common/text.hpp"
#include "sahutorepol/syntax/grammar.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// The start of the text that the rule matches. Empty if there is none.
template <class Rule>
std::string_view prefix_matching(std::string_view text) {
    grammar::Input input(text.data(), text.size(), "");
    return text.substr(0, tao::pegtl::parse<Rule>(input) ? input.current() - text.data() : 0);
}

std::size_t indent_size(std::string_view line) {
    constexpr char32_t no_break_space = 0xA0;
    std::size_t size = 0;
    while (size < line.size()) {
        const Decoded next = line[size] == '\t' || line[size] == ' ' ? Decoded{' ', 1} : decode_utf8(line.substr(size));
        if (next.code != ' ' && next.code != no_break_space && next.code != raw_byte_base + no_break_space) break;
        size += next.size;
    }
    return size;
}

} // namespace

Lexeme Lexer::read_lexeme(bool follows_gap) const {
    using enum Lexeme::Kind;
    // The first `$` of `p$$$ a type` ends the header.
    if (!follows_gap && is_type_letter(last_.text) && rest_.starts_with("$$$")) return {Character, rest_.substr(0, 1)};
    if (rest_.starts_with("$$")) return {Comment, rest_};
    if (declaration_parts_ == 3 && !follows_gap) return {Library, prefix_matching<grammar::LibraryName>(rest_)};
    if (rest_.front() == '"' || rest_.front() == '\'') {
        const std::string_view closed = prefix_matching<grammar::ClosedText>(rest_);
        return {Quoted, closed.empty() ? rest_ : closed};
    }
    const bool is_hyphen = rest_.front() == '-' && !follows_gap && last_.kind == Identifier;
    if (const auto numeral = prefix_matching<grammar::Numeral>(rest_); !numeral.empty() && !is_hyphen)
        return {Numeral, numeral};
    if (const auto word = prefix_matching<grammar::Identifier>(rest_); !word.empty()) return {Identifier, word};
    return {Character, rest_.substr(0, decode_utf8(rest_).size)};
}

std::optional<Lexeme> Lexer::next() {
    const std::size_t gap = rest_.find_first_not_of(" \t");
    if (gap == std::string_view::npos) return std::nullopt;
    rest_.remove_prefix(gap);
    const Lexeme lexeme = read_lexeme(gap > 0);
    rest_.remove_prefix(lexeme.text.size());

    const bool continues = gap == 0 && (declaration_parts_ == 1 ? lexeme.kind == Lexeme::Kind::Identifier
                                                                : declaration_parts_ == 2 && lexeme.is("$"));
    const bool starts_statement = last_.text.empty() || last_.is("do");
    declaration_parts_ = continues ? declaration_parts_ + 1 : starts_statement && lexeme.is("$") ? 1 : 0;
    return last_ = lexeme;
}

Vector<Lexeme> Lexer::next_statement() {
    Vector<Lexeme> statement;
    for (auto lexeme = next(); lexeme && lexeme->kind != Lexeme::Kind::Comment; lexeme = next())
        if (statement.emplace_back(*lexeme).is("do")) break;
    return statement;
}

bool looks_like_header(std::span<const Lexeme> statement) {
    const Lexeme& first = statement.front();
    if (first.is("if") || first.is("while")) return true;
    if (first.is("$")) return statement.size() > 2 && statement[2].is("(");
    return first.kind == Lexeme::Kind::Identifier && first.text.size() == 1 && statement.size() == 2 &&
           statement[1].is("$");
}

std::ptrdiff_t blocks_opened_by(std::string_view code) {
    std::ptrdiff_t count = 0;
    Lexer lexer(code);
    for (auto statement = lexer.next_statement(); !statement.empty(); statement = lexer.next_statement())
        count += statement.front().is("do") ? -1 : looks_like_header(statement) ? 1 : 0;
    return count;
}

std::optional<std::size_t> CodeLine::depth() const {
    for (std::string_view rest = indent; !rest.empty(); rest.remove_prefix(indent_level.size()))
        if (!rest.starts_with(indent_level)) return std::nullopt;
    return indent.size() / indent_level.size() + (starts_with_do() ? 1 : 0);
}

bool CodeLine::starts_with_do() const {
    return !prefix_matching<grammar::Do>(code).empty();
}

std::optional<CodeLine> take_code_line(std::string_view& text) {
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const std::string_view code = line.substr(indent_size(line));
        if (!code.empty() && !code.starts_with("$$")) return CodeLine{line.substr(0, line.size() - code.size()), code};
    }
    return std::nullopt;
}

std::size_t indent_after(std::string_view lines) {
    std::ptrdiff_t depth = 0;
    while (const auto line = take_code_line(lines)) {
        // A `do` that was just typed still has the indent of the body, so the count is the better guide.
        if (const auto shown = line->depth(); shown && !line->starts_with_do())
            depth = static_cast<std::ptrdiff_t>(*shown);
        depth = std::max<std::ptrdiff_t>(0, depth + blocks_opened_by(line->code));
    }
    return depth;
}

} // namespace esokit::sahutorepol
