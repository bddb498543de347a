#include "shtriped/analysis/indexer.hpp"

#include "common/host/polling.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::shtriped {
namespace {

// In the order of `builtin_names`.
constexpr std::string_view builtin_descriptions[] = {
    "Prints x as a string, with no newline.",
    "Trashes x, which must be declared in this very scope, and gives what it held.",
    "Reads a line into x as a decimal integer.",
    "Reads a line into x as a string.",
    "Adds one to x.",
    "Prints x as a decimal integer, with no newline.",
    "Declares x in this scope, as 0.",
    "Takes one from x. If x is 0, the function returns the value of the line before instead.",
};
static_assert(std::size(builtin_descriptions) == builtin_names.size());

std::string_view without_blanks(std::string_view text) {
    constexpr std::string_view blanks = " \t\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string_view text_of_comment(std::string_view comment) {
    if (!comment.starts_with('\\') && comment.ends_with(']')) comment.remove_suffix(1);
    if (comment.starts_with('[')) comment.remove_prefix(1);
    return without_blanks(comment.substr(std::min(comment.find_first_not_of('\\'), comment.size())));
}

// The symbols are the built-ins, then the variables, both in their own order.
Analysis::SymbolId symbol_of(VariableId id) {
    assert(id != no_variable);
    return static_cast<Analysis::SymbolId>(builtin_names.size() + id - 1);
}

class Indexer {
public:
    Indexer(const ResolvedProgram& program, Analysis& analysis)
        : program_(program), variables_(program.resolver.variables()), analysis_(analysis) {}

    void run() {
        assert(analysis_.symbols.empty());
        analysis_.symbols.reserve(builtin_names.size() + variables_.size());
        for (std::size_t index = 0; index < builtin_names.size(); ++index) {
            const std::string name(1, builtin_names[index]);
            analysis_.add_symbol({.name = name,
                                  .role = Role::Function,
                                  .signature = name + " x",
                                  .parameters = {"x"},
                                  .description = std::string(builtin_descriptions[index])});
        }
        for (const Resolver::Variable& variable : std::span(variables_).subspan(1))
            analysis_.add_symbol({std::string(program_.names.text(variable.name)), Role::Variable});

        for (const ResolvedFile& file : program_.files)
            file.for_each_line([&](const ResolvedLine& line) { add_definitions(file, line); });
        for (const ResolvedFile& file : program_.files) {
            if (!file.is_given) continue;
            next_comment_ = 0;
            file.for_each_line([&](const ResolvedLine& line) { add_uses(file, line); });
            add_comments_before(file, UINT32_MAX);
        }
    }

private:
    // A hidden `e` may still be the built-in when its line runs.
    bool declares(const ResolvedLine& line, std::size_t word) const {
        if (line.is_definition()) return true;
        return word == 1 && line.words.size() == 2 && builtin_named(line.words[0].name) == Builtin::Declare &&
               variables_[line.meanings[1].variable].scope == line.scope &&
               line.meanings[0].presence != Presence::Present;
    }

    void add_definitions(const ResolvedFile& file, const ResolvedLine& line) {
        poll_now_and_then(line.index);
        for (std::size_t word = 0; word < line.words.size(); ++word) {
            if (!declares(line, word)) continue;
            Analysis::Symbol& symbol = analysis_.symbols[symbol_of(line.meanings[word].variable)];
            symbol.definitions.push_back(line.span(word));
            if (symbol.definitions.size() == 1) describe(symbol, file, line, word);
        }
    }

    void describe(Analysis::Symbol& symbol, const ResolvedFile& file, const ResolvedLine& line, std::size_t word) {
        const SyntaxTree& tree = line.tree;
        const Resolver::Scope& scope = program_.resolver.scopes()[variables_[line.meanings[word].variable].scope];
        if (scope.line) {
            symbol.parent = symbol_of(file.resolution.meanings[tree.lines[*scope.line].first_word].variable);
            symbol.visibility = visibility_in(tree, *scope.line);
        }
        symbol.signature = symbol.name;
        if (line.is_definition() && word > 0) {
            symbol.role = Role::Parameter;
            symbol.extent = line.span(word);
            return;
        }
        symbol.extent = tree.span_with_body(line.index);
        // The library declares its variables in groups, each below one comment.
        const bool is_in_group = tree.source->is_standard_library() && !scope.line && !line.is_definition();
        symbol.description = comment_above(file, line.words[0].begin, is_in_group);
        if (!line.is_definition()) return;
        symbol.role = Role::Function;
        for (const Identifier& parameter : line.words.subspan(1))
            symbol.signature.append(" ").append(symbol.parameters.emplace_back(program_.names.text(parameter.name)));
    }

    // It takes in the blank lines after the body, where more of it may be typed.
    static Span visibility_in(const SyntaxTree& tree, std::size_t definition) {
        const Span extent = tree.span_with_body(definition);
        const std::string_view text = tree.source->text();
        const std::size_t next = tree.lines[definition].next;
        const std::size_t end =
            next == tree.lines.size() ? text.size() : tree.words(next)[0].begin - tree.lines[next].depth - 1;
        return Span::between(*tree.source, extent.offset,
                             std::clamp<std::size_t>(end, extent.offset + extent.length, text.size()));
    }

    // The comments that have the lines right above this offset to themselves, or else just the nearest one.
    static std::string comment_above(const ResolvedFile& file, std::size_t offset, bool at_any_distance) {
        const std::string_view text = file.tree.source->text();
        const auto comment_text = [&](ByteRange range) {
            return text_of_comment(text.substr(range.begin, range.end - range.begin));
        };
        const auto indent_start = [&](std::size_t place) {
            while (place > 0 && text[place - 1] == ' ') --place;
            return place;
        };
        const auto last = std::ranges::upper_bound(file.comments, offset, {}, &ByteRange::end);
        if (at_any_distance && last != file.comments.begin()) return std::string(comment_text(last[-1]));

        auto first = last;
        for (std::size_t start = indent_start(offset); first != file.comments.begin(); --first) {
            const ByteRange comment = first[-1];
            if (start == 0 || text[start - 1] != '\n' || indent_start(start - 1) > comment.end) break;
            start = indent_start(comment.begin);
            if (start > 0 && text[start - 1] != '\n') break;
        }
        std::string description;
        for (; first != last; ++first) description.append(description.empty() ? "" : "\n").append(comment_text(*first));
        return description;
    }

    void add_uses(const ResolvedFile& file, const ResolvedLine& line) {
        for (std::size_t word = 0; word < line.words.size(); ++word) {
            poll_now_and_then(analysis_.references.size());
            analysis_.references.push_back({line.span(word), meanings_of(line, word), declares(line, word)});
            add_comments_before(file, line.words[word].begin);
            add_token(analysis_.references.back(), word == 0);
            // A comment in the middle of a name is part of its token.
            while (next_comment_ < file.comments.size() && file.comments[next_comment_].begin < line.words[word].end)
                ++next_comment_;
        }
        if (line.is_definition()) return;

        const std::string_view text = line.tree.source->text();
        const std::size_t end = std::min(text.find_first_not_of(' ', line.words.back().end), text.size());
        Analysis::Call call{Span::between(*line.tree.source, line.words[0].begin, end), line.span(0), {}};
        call.arguments.reserve(line.words.size() - 1);
        for (const Identifier& argument : line.words.subspan(1)) call.arguments.push_back(line.tree.span(argument));
        analysis_.calls.push_back(std::move(call));
    }

    Vector<Analysis::SymbolId> meanings_of(const ResolvedLine& line, std::size_t word) const {
        constexpr std::size_t most = 64; // So that the index stays linear in the text, however deep that nests.
        const Meaning& meaning = line.meanings[word];
        const bool is_own = declares(line, word) || (word == 1 && line.builtin() == Builtin::Trash);
        Vector<Analysis::SymbolId> symbols;
        for (VariableId id = meaning.variable; id != no_variable && symbols.size() < most; id = variables_[id].outer) {
            symbols.push_back(symbol_of(id));
            const bool stays_declared =
                id == meaning.variable && meaning.was_declared && !variables_[id].may_be_trashed;
            if (is_own || meaning.presence == Presence::Present || stays_declared || is_always_declared(id))
                return symbols;
        }
        if (word == 0 && builtin_named(line.words[0].name)) symbols.push_back(line.words[0].name);
        return symbols;
    }

    bool is_always_declared(VariableId id) const {
        return analysis_.symbols[symbol_of(id)].role == Role::Parameter && !variables_[id].may_be_trashed;
    }

    void add_token(const Analysis::Reference& reference, bool is_called) {
        Analysis::Token token{reference.span, is_called ? Role::Function : Role::Variable};
        if (!reference.meanings.empty()) {
            const Analysis::Symbol& symbol = analysis_.symbols[reference.meanings.front()];
            token.role = is_called && symbol.role == Role::Variable ? Role::Function : symbol.role;
            token.is_predefined = symbol.definitions.empty() || symbol.definitions[0].source->is_standard_library();
        }
        analysis_.tokens.push_back(token);
    }

    void add_comments_before(const ResolvedFile& file, std::size_t offset) {
        for (; next_comment_ < file.comments.size() && file.comments[next_comment_].begin < offset; ++next_comment_) {
            const ByteRange comment = file.comments[next_comment_];
            analysis_.tokens.push_back({Span::between(*file.tree.source, comment.begin, comment.end), Role::Comment});
        }
    }

    const ResolvedProgram& program_;
    const Vector<Resolver::Variable>& variables_;
    Analysis& analysis_;
    std::size_t next_comment_ = 0; // Of the file whose tokens are being added.
};

} // namespace

void build_index(const ResolvedProgram& program, Analysis& analysis) {
    Indexer(program, analysis).run();
}

} // namespace esokit::shtriped
