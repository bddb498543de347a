#include "sahutorepol/syntax/parser.hpp"

#include "sahutorepol/syntax/grammar.hpp"

namespace esokit::sahutorepol {
namespace {

template <void (TreeBuilder::*Build)(std::string_view)>
struct Calls {
    template <class Matched>
    static void apply(const Matched& matched, TreeBuilder& builder) {
        (builder.*Build)(matched.string_view());
    }
};

template <class Rule>
struct Action : tao::pegtl::nothing<Rule> {};

template <Expected What>
struct Action<grammar::Missing<What>> {
    template <class Matched>
    static void apply(const Matched& matched, TreeBuilder& builder) {
        builder.refuse(What, matched.string_view());
    }
};

// clang-format off
template <> struct Action<grammar::Numeral> : Calls<&TreeBuilder::numeral> {};
template <> struct Action<grammar::TextLiteral> : Calls<&TreeBuilder::text_literal> {};
template <> struct Action<grammar::BooleanLiteral> : Calls<&TreeBuilder::boolean_literal> {};
template <> struct Action<grammar::VariableName> : Calls<&TreeBuilder::variable_name> {};
template <> struct Action<grammar::MemberName> : Calls<&TreeBuilder::member_name> {};
template <> struct Action<grammar::Open> : Calls<&TreeBuilder::open_bracket> {};
template <> struct Action<grammar::Close> : Calls<&TreeBuilder::close_bracket> {};
template <> struct Action<grammar::ConstructedType> : Calls<&TreeBuilder::constructed_type> {};
template <> struct Action<grammar::Callee> : Calls<&TreeBuilder::callee> {};
template <> struct Action<grammar::Argument> : Calls<&TreeBuilder::child> {};
template <> struct Action<grammar::Arguments> : Calls<&TreeBuilder::arguments> {};
template <> struct Action<grammar::CallInExpression> : Calls<&TreeBuilder::call_in_expression> {};
template <> struct Action<grammar::FirstElement> : Calls<&TreeBuilder::first_element> {};
template <> struct Action<grammar::NextElement> : Calls<&TreeBuilder::child> {};
template <> struct Action<grammar::Assignment> : Calls<&TreeBuilder::assignment> {};
template <> struct Action<grammar::DeclaredName> : Calls<&TreeBuilder::declared_name> {};
template <> struct Action<grammar::LibraryName> : Calls<&TreeBuilder::library_name> {};
template <> struct Action<grammar::FunctionName> : Calls<&TreeBuilder::function_name> {};
template <> struct Action<grammar::ParameterName> : Calls<&TreeBuilder::parameter_name> {};
template <> struct Action<grammar::FunctionHeader> : Calls<&TreeBuilder::function_header> {};
template <> struct Action<grammar::IfHeader> : Calls<&TreeBuilder::if_header> {};
template <> struct Action<grammar::WhileHeader> : Calls<&TreeBuilder::while_header> {};
template <> struct Action<grammar::TypeHeader> : Calls<&TreeBuilder::type_header> {};
template <> struct Action<grammar::EndOfInstruction> : Calls<&TreeBuilder::end_of_instruction> {};
template <> struct Action<grammar::EndOfBlock> : Calls<&TreeBuilder::end_of_block> {};
template <> struct Action<grammar::Indent> : Calls<&TreeBuilder::indent> {};
template <> struct Action<grammar::BlockEndIndent> : Calls<&TreeBuilder::block_end_indent> {};
template <> struct Action<grammar::SameLine> : Calls<&TreeBuilder::same_line> {};
// clang-format on

template <class Rule>
bool read_into(TreeBuilder& builder, const Source& source) {
    const std::string_view text = source.text();
    tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> input(text.data(), text.size(), "");
    return tao::pegtl::parse<Rule, Action>(input, builder);
}

template <class Rule>
bool matches(TreeBuilder& builder, const Source& source) {
    try {
        return read_into<Rule>(builder, source);
    } catch (const Error&) {
        return false;
    }
}

SyntaxTree parse_program(const SourcePtr& source, Host& host, Indents indents) {
    TreeBuilder builder(*source, indents);
    read_into<grammar::Program>(builder, *source);
    SyntaxTree tree{source, builder.take_program()};
    for (const Diagnostic& diagnostic : builder.warnings()) host.warn(diagnostic);
    return tree;
}

} // namespace

SyntaxTree parse(const SourcePtr& source, Host& host) {
    return parse_program(source, host, Indents::Checked);
}

SyntaxTree parse_entry(const SourcePtr& source, Host& host) {
    TreeBuilder builder(*source, Indents::Ignored);
    if (matches<grammar::LoneExpression>(builder, *source)) return {source, builder.take_expression()};
    return parse_program(source, host, Indents::Ignored);
}

bool ends_inside_block(std::string_view text) {
    const Source source("entry", text);
    TreeBuilder builder(source, Indents::Ignored);
    return matches<grammar::Program>(builder, source) && builder.has_open_block();
}

} // namespace esokit::sahutorepol
