#include "sahutorepol/syntax/syntax_tree.hpp"

namespace esokit::sahutorepol {
namespace {

std::string_view kind_name(const Node& node) {
    if (node.is_broken) return "error";
    switch (node.kind) {
    case Kind::Block: return "block";
    case Kind::Declare: return "declare";
    case Kind::Set: return "set";
    case Kind::If: return "if";
    case Kind::While: return "while";
    case Kind::Function: return node.name.type() == 'f' ? "function" : "method";
    case Kind::Parameters: return "parameters";
    case Kind::Parameter: return "parameter";
    case Kind::Type: return "type";
    case Kind::Take: return "take";
    case Kind::Library: return "library";
    case Kind::Call: return "call";
    case Kind::Construct: return "construct";
    case Kind::Multi: return "multi";
    case Kind::Variable: return "variable";
    case Kind::Member: return "member";
    case Kind::Error: return "error";
    case Kind::Integer: return "integer";
    case Kind::Number: return "number";
    case Kind::Text: return "string";
    case Kind::Boolean: return "boolean";
    }
    return {};
}

void add_to_outline(const Node& node, const Source& source, std::size_t depth, Outline& outline) {
    const Span span = node.range.in(source);
    const bool shows_source = node.is_literal() || node.kind == Kind::Library;
    outline.push_back({depth, depth == 0 ? "program" : kind_name(node),
                       std::string(shows_source ? span.text() : node.name.text()), span});
    for (const Node& child : node.children)
        if (!node.is_broken || child.kind == Kind::Block) add_to_outline(child, source, depth + 1, outline);
}

} // namespace

char type_of(const Node& expression) {
    switch (expression.kind) {
    case Kind::Integer: return 'i';
    case Kind::Number: return 'n';
    case Kind::Text: return 's';
    case Kind::Boolean: return 'b';
    case Kind::Call: return 'f';
    case Kind::Construct: return expression.name.type();
    case Kind::Multi: return type_of(expression.children.front());
    default: return expression.last_name().type();
    }
}

char owner_type(const Node& path) {
    const std::size_t members = path.children.size();
    return members == 0 ? '\0' : (members == 1 ? path : path.children[members - 2]).name.type();
}

bool takes_object(const Node& function, char type) {
    return !function.parameters().empty() && function.parameters().front().name.type() == type;
}

Outline outline_of(const SyntaxTree& tree) {
    Outline outline;
    add_to_outline(tree.root, *tree.source, 0, outline);
    return outline;
}

} // namespace esokit::sahutorepol
