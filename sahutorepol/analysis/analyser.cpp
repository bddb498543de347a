#include "sahutorepol/analysis/analyser.hpp"

#include "sahutorepol/analysis/checker.hpp"
#include "sahutorepol/analysis/symbols.hpp"
#include "sahutorepol/syntax/lexer.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// What a lexeme is, as far as its own text says.
std::optional<Role> role_of(const Lexeme& lexeme) {
    switch (lexeme.kind) {
    case Lexeme::Kind::Comment: return Role::Comment;
    case Lexeme::Kind::Numeral: return Role::Number;
    case Lexeme::Kind::Quoted: return Role::Text;
    case Lexeme::Kind::Library: return Role::Type;
    case Lexeme::Kind::Character:
        if (lexeme.is("(") || lexeme.is(")")) return Role::Bracket;
        return lexeme.text.find_first_of("$.|-") == 0 ? std::optional(Role::Operator) : std::nullopt;
    case Lexeme::Kind::Identifier: break;
    }
    if (lexeme.is("do") || lexeme.is("if") || lexeme.is("while") || lexeme.is("yes") || lexeme.is("no"))
        return Role::Keyword;
    return is_type_letter(lexeme.text) ? Role::Type : Role::Variable;
}

// The references are those of this file and of later ones. Gives the latter.
std::span<const Analysis::Reference> add_tokens(Analysis& analysis, const Source& source,
                                                std::span<const Analysis::Reference> references, Meter& meter) {
    const auto has_reference = [&] { return !references.empty() && references.front().span.source == &source; };
    for (std::size_t number = 1; number <= source.line_count(); ++number) {
        const std::string_view line = source.line(number);
        if (number == 1 && line.starts_with("#!")) {
            analysis.tokens.push_back({Range::of(line, source).in(source), Role::Comment});
            continue;
        }
        Lexer lexer(line);
        while (const auto lexeme = lexer.next()) {
            meter.poll();
            const auto role = role_of(*lexeme);
            if (!role) continue;
            Analysis::Token token{Range::of(lexeme->text, source).in(source), *role};
            while (has_reference() && references.front().span.offset < token.span.offset)
                references = references.subspan(1);
            if (has_reference() && references.front().span == token.span && !references.front().meanings.empty()) {
                const Analysis::Symbol& symbol = analysis.symbols[references.front().meanings.front()];
                token.role = symbol.role;
                token.is_predefined = symbol.definitions.empty() || symbol.extent.source->is_standard_library();
            }
            analysis.tokens.push_back(token);
        }
    }
    while (has_reference()) references = references.subspan(1);
    return references;
}

std::string_view after_word(std::string_view text) {
    while (!text.empty() && is_word_character(text.front())) text.remove_prefix(1);
    return text;
}

// Whether a statement starts after this part of a line.
bool precedes_statement(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    return text.empty() || (text.ends_with("do") && (text.size() == 2 || !is_word_character(text[text.size() - 3])));
}

} // namespace

Analysis analyse(std::span<const SourcePtr> files, Host& host, const QuirkSet& quirks) {
    Program program(files, host, quirks);
    Analysis analysis{.tree = outline_of(program.files().front().tree)};
    index_symbols(program.files(), analysis, host.meter());
    std::span<const Analysis::Reference> references = analysis.references;
    for (ParsedFile& file : program.files()) {
        if (std::ranges::find(files, file.tree.source) != files.end()) {
            check_file(file, host.meter(), quirks);
            references = add_tokens(analysis, file.source(), references, host.meter());
        }
        analysis.sources.push_back(file.tree.source);
        std::ranges::stable_sort(file.findings, {}, [](const Analysis::Finding& found) { return found.span.offset; });
        std::ranges::move(file.findings, std::back_inserter(analysis.findings));
    }
    return analysis;
}

// A statement that starts with `$` declares a name, and after a bracket its parameters. But in `$name$library` the name
// is one that the library has.
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) {
    const std::string_view ahead = after_word(file.text().substr(offset));
    if (ahead.size() > 1 && ahead[0] == '$' && is_word_character(ahead[1])) return false;
    if (analysis.is_definition_at(file, offset)) return true;
    const std::string_view before = file.text().substr(0, offset);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const std::size_t sigil = line.rfind('$');
    if (sigil == std::string_view::npos || !precedes_statement(line.substr(0, sigil))) return false;
    const std::string_view rest = after_word(line.substr(sigil + 1));
    const std::size_t bracket = rest.find_first_not_of(" \t");
    return rest.empty() ||
           (bracket != std::string_view::npos && rest[bracket] == '(' && rest.find(')') == std::string_view::npos);
}

} // namespace esokit::sahutorepol
