#pragma once

#include "common/host/host.hpp"
#include "sahutorepol/analysis/builtins.hpp"
#include "sahutorepol/analysis/resolver.hpp"

namespace esokit::sahutorepol {

// One file, parsed with recovery and resolved.
struct ParsedFile {
    ParsedFile(const SourcePtr& file, const QuirkSet& quirks);

    const Source& source() const { return *tree.source; }
    Span span_of(Range range) const { return range.in(source()); }
    // Null if it was not found.
    const ParsedFile* library_of(const Node& take) const;
    // Where the type of this letter, or the variable whose name is used at this offset, is first defined.
    std::optional<Span> definition_of(Name name, std::size_t offset) const;

    std::vector<Analysis::Finding> findings;
    SyntaxTree tree;
    Resolver resolver;
    Vector<const Node*> takes;
    // The first statement that declares each global, or that defines or takes each type.
    HashMap<Name, const Node*, Name::Hash> exports;
    HashMap<std::string_view, const ParsedFile*> libraries;
    // An object with one of these letters may be of a library's type, not of this file's.
    std::string foreign_types;
    // The names in broken statements, any of which may have been meant as a declaration.
    HashMap<Name, bool, Name::Hash> doubtful_names;
};

struct Definition {
    const ParsedFile* file;
    const Node* node;
};

// Some files, then all the libraries that they take from, then the rest of the standard library.
class Program {
public:
    Program(std::span<const SourcePtr> files, Host& host, const QuirkSet& quirks);

    Deque<ParsedFile>& files() { return files_; }

private:
    const ParsedFile& add(const SourcePtr& source);
    void load_libraries(ParsedFile& file);

    Host& host_;
    const QuirkSet& quirks_;
    Deque<ParsedFile> files_;
    HashMap<std::string_view, const ParsedFile*> by_path_;
};

// Follows a taken name from library to library, as far as that leads. Any other definition is its own origin.
Definition origin_of(Definition definition);
// The built-in that a statement takes from `primitives`, or null.
const Builtin* builtin_taken_by(Definition definition);

} // namespace esokit::sahutorepol
