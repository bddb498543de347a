#pragma once

// What a front end knows of a program without running it. `check`, `parse`, the language server and the playground
// all read this one result, so none of them knows a language.
//
// A name is modelled in two parts. A Symbol is one thing that can be named, with the places that define it. A
// Reference is one occurrence of a name, with every symbol that it may mean: there are several where scope is dynamic
// or a declaration may not have run. Definitions are references too, so renaming is editing references.

#include "common/error.hpp"
#include "common/memory/memory.hpp"
#include "common/source.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// A syntax tree as tools see it: its nodes in preorder, flat so that any depth is safe to walk and to free.
struct OutlineNode {
    std::size_t depth;     // 0 for the root alone.
    std::string_view kind; // A string literal, such as "call".
    std::string text;      // The name or value that the node holds, if any.
    Span span;
};
using Outline = Vector<OutlineNode>;

// What a piece of text is, for highlighting, and what a symbol is.
enum class Role : std::uint8_t {
    Comment,
    Keyword,
    Operator,
    Bracket,
    Number,
    Text, // A string literal.
    Variable,
    Parameter,
    Function,
    Member,
    Type,
};

// A cursor just after a span is still on it.
inline bool touches(Span span, const Source& file, std::size_t offset) {
    return span.source == &file && span.offset <= offset && offset <= span.offset + span.length;
}

struct Analysis {
    using SymbolId = std::uint32_t; // An index into `symbols`.

    struct Token {
        Span span; // It may cover several lines.
        Role role;
        bool is_predefined = false; // A built-in's name, or a standard library's.
    };

    struct Fix {
        std::string title;
        Span span;
        std::string replacement;
    };

    struct Finding {
        Diagnostic diagnostic;
        Span span;                          // It has no source if the finding has no place.
        ErrorKind kind = ErrorKind::Syntax; // Of an error: it gives the exit status.
        std::vector<Fix> fixes = {};
    };

    struct Symbol {
        std::string name;
        Role role;
        std::vector<Span> definitions = {};       // Of the name alone. A built-in has none.
        Span extent = {};                         // The whole first definition, with its body.
        Span visibility = {};                     // Where it is worth completing; everywhere if it has no source.
        std::optional<SymbolId> parent = {};      // The function or type that defines it.
        std::string signature = {};               // As a call is written, such as `get array index`.
        std::vector<std::string> parameters = {}; // Each occurs in the signature, in this order.
        std::string description = {};             // A built-in's one line, or the comment above the definition.
    };

    struct Reference {
        Span span;                 // The name alone, without a sigil.
        Vector<SymbolId> meanings; // Empty if it is defined nowhere.
        bool is_definition = false;
        // Of a member: the type whose members may stand here. Its span is empty if the name has yet to be typed.
        std::optional<SymbolId> owner = {};
    };

    struct Call {
        Span span;   // Up to where a further argument could be typed.
        Span callee; // That of a reference.
        Vector<Span> arguments;

        // The one at a cursor, from 0.
        std::size_t argument_at(std::size_t offset) const {
            const auto is_passed = [&](Span argument) { return argument.offset + argument.length < offset; };
            return static_cast<std::size_t>(std::ranges::count_if(arguments, is_passed));
        }
    };

    // The files given, then the imports and libraries. They keep every span here alive.
    std::vector<SourcePtr> sources;
    // Each independent error once, and the warnings of the rest, in the order of the files and of their text.
    std::vector<Finding> findings;
    // The first file's tree. What could not be parsed is a node of the kind "error".
    Outline tree;
    // Of the files given, in the order of their text, without overlaps.
    Vector<Token> tokens;
    // Built-ins and the libraries' names included, used or not.
    Vector<Symbol> symbols;
    // Of all sources but the standard libraries. Those of one source are in the order of its text.
    Vector<Reference> references;
    Vector<Call> calls;

    bool is_definition_at(const Source& file, std::size_t offset) const {
        return std::ranges::any_of(references, [&](const Reference& reference) {
            return reference.is_definition && touches(reference.span, file, offset);
        });
    }
    // The innermost call that has a cursor among its arguments, or null.
    const Call* call_at(const Source& file, std::size_t offset) const {
        const Call* innermost = nullptr;
        for (const Call& call : calls) {
            if (!touches(call.span, file, offset) || offset <= call.callee.offset + call.callee.length) continue;
            if (innermost == nullptr || call.callee.offset > innermost->callee.offset) innermost = &call;
        }
        return innermost;
    }

    Finding& add_error(const Error& error, Span span) {
        return findings.emplace_back(Finding{error.diagnostic(), span, error.kind()});
    }
    Finding& add_warning(std::string message, Span span) {
        return findings.emplace_back(Finding{warning(std::move(message), span), span});
    }
    SymbolId add_symbol(Symbol symbol) {
        symbols.push_back(std::move(symbol));
        return static_cast<SymbolId>(symbols.size() - 1);
    }
};

} // namespace esokit
