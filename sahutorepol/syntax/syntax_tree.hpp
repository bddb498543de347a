#pragma once

#include "common/analysis.hpp"
#include "sahutorepol/syntax/name.hpp"

#include <span>

namespace esokit::sahutorepol {

// A span without its source.
struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    // `part` is a view of the source's text.
    static Range of(std::string_view part, const Source& source) {
        const auto begin = static_cast<std::uint32_t>(part.data() - source.text().data());
        return {begin, begin + static_cast<std::uint32_t>(part.size())};
    }
    Span in(const Source& source) const { return Span::between(source, begin, end); }
};

// Each kind, with its children.
enum class Kind : std::uint8_t {
    Block,      // The statements.
    Declare,    // None.
    Set,        // A Variable, and the value.
    If,         // The condition, and a Block.
    While,      // The condition, and a Block.
    Function,   // Parameters, and a Block. Methods too.
    Parameters, // A Parameter each.
    Parameter,  // None.
    Type,       // A Block of Declare, Function and Take nodes.
    Take,       // A Library.
    Library,    // None.
    Call,       // A Variable, then the arguments. Also a statement.
    Construct,  // The arguments. Also a statement.
    Multi,      // Two or more elements.
    Variable,   // A Member for each hyphen.
    Member,     // None.
    Error,      // The names and calls that were salvaged; then a Block, if it stands for a header.
    Integer,    // Literals have no children, and are decoded from their range.
    Number,
    Text,
    Boolean,
};

struct Node {
    Kind kind = Kind::Block;
    bool is_broken = false; // It was salvaged, so it may lack its name. A tree that runs has no such node.
    // Set by the resolver: the Lookup of a node that names a variable, or the Scope of Parameters.
    std::uint32_t resolution = 0;
    Range range = {}; // Of a statement with a block, only its first line.
    Name name = no_name;
    Vector<Node> children = {};

    bool is_literal() const { return kind >= Kind::Integer; }
    bool declares() const { return kind == Kind::Declare || kind == Kind::Function || kind == Kind::Take; }
    bool has_block() const { return kind != Kind::Block && !children.empty() && children.back().kind == Kind::Block; }
    Range name_range() const {
        const std::uint32_t begin = range.begin + (declares() ? 1 : 0);
        return {begin, begin + static_cast<std::uint32_t>(name.text().size())};
    }
    const Vector<Node>& body() const { return children.back().children; }
    const Vector<Node>& parameters() const { return children.front().children; }
    std::span<const Node> arguments() const { return std::span(children).subspan(kind == Kind::Call ? 1 : 0); }
    // Of a Variable: the last name on its path.
    Name last_name() const { return children.empty() ? name : children.back().name; }
};

struct SyntaxTree {
    SourcePtr source;
    Node root; // A Block; or one expression, for a REPL entry that asks for a value.
};

char type_of(const Node& expression);
// Of a Variable: the type that its last member belongs to, or 0 if it has no members.
char owner_type(const Node& path);
// Whether a member function of this type gets the object as its first parameter.
bool takes_object(const Node& function, char type);
Outline outline_of(const SyntaxTree& tree);

} // namespace esokit::sahutorepol
