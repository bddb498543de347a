#include "sahutorepol/syntax/parser.hpp"

#include "sahutorepol/syntax/grammar.hpp"
#include "sahutorepol/syntax/indentation.hpp"
#include "sahutorepol/syntax/salvage.hpp"

#include <algorithm>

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
// clang-format on

// Gives the text after the match. The rules that start a parse never fail without throwing.
template <class Rule>
std::string_view read_into(TreeBuilder& builder, std::string_view text) {
    grammar::Input input(text.data(), text.size(), "");
    tao::pegtl::parse<Rule, Action>(input, builder);
    return text.substr(input.current() - text.data());
}

// A terminal takes the tab key for itself, so a REPL accepts any indent.
enum class Indents { Checked, Ignored };

class Parser {
public:
    Parser(const Source& source, OnError on_error) : source_(source), builder_(source, on_error) {}

    TreeBuilder& read(Indents indents) {
        std::string_view rest = source_.text();
        if (rest.starts_with("#!")) rest.remove_prefix(std::min(rest.size(), rest.find('\n')));
        IndentChecker checker(builder_);
        for (auto line = take_code_line(rest); line && !builder_.has_given_up(); line = take_code_line(rest)) {
            has_mended_blocks_ = indents == Indents::Checked && checker.check(*line, rest, follows_error_);
            read_line(line->code);
        }
        return builder_;
    }

private:
    void read_line(std::string_view code) {
        while (!builder_.has_given_up()) {
            code = read_statement(code);
            code.remove_prefix(std::min(code.size(), code.find_first_not_of(" \t")));
            if (code.empty() || code.starts_with("$$")) return;
            if (!follows_error_) builder_.same_line(code);
        }
    }

    std::string_view read_statement(std::string_view code) {
        try {
            follows_error_ = false;
            return read_into<grammar::Statement>(builder_, code);
        } catch (const Fault& fault) {
            if (!builder_.recovers()) throw;
            follows_error_ = true;
            return recover(fault, code);
        }
    }

    std::string_view recover(const Fault& fault, std::string_view code) {
        const Vector<Lexeme> statement = Lexer(code).next_statement();
        const bool is_misspelt_do = has_mended_blocks_ && statement.size() == 1;
        // A name that is not valid is one mistake, however often it is used once it has been declared.
        if (!is_misspelt_do && !invalid_declarations_.contains(fault.span.text())) builder_.report(fault);
        const bool is_header = looks_like_header(statement);
        if (statement.front().is("$"))
            for (const Lexeme& lexeme : statement)
                if (lexeme.kind == Lexeme::Kind::Identifier && lexeme.text.size() > 2 && name_fault(lexeme.text))
                    invalid_declarations_.emplace(lexeme.text, true);

        builder_.add_salvaged(salvage(statement, source_), is_header);
        const std::string_view last = statement.back().text;
        return code.substr(last.data() + last.size() - code.data());
    }

    const Source& source_;
    TreeBuilder builder_;
    bool follows_error_ = false;
    bool has_mended_blocks_ = false; // For this line.
    HashMap<std::string_view, bool> invalid_declarations_;
};

SyntaxTree parse_program(const SourcePtr& source, Host& host, Indents indents) {
    Parser parser(*source, OnError::Throw);
    TreeBuilder& builder = parser.read(indents);
    SyntaxTree tree{source, builder.take_program()};
    for (const Analysis::Finding& finding : builder.findings()) host.warn(finding.diagnostic);
    return tree;
}

} // namespace

SyntaxTree parse(const SourcePtr& source, Host& host) {
    return parse_program(source, host, Indents::Checked);
}

SyntaxTree parse_entry(const SourcePtr& source, Host& host) {
    try {
        return parse_expression(source);
    } catch (const Fault&) {
        return parse_program(source, host, Indents::Ignored);
    }
}

SyntaxTree parse_expression(const SourcePtr& source) {
    TreeBuilder builder(*source, OnError::Throw);
    read_into<grammar::LoneExpression>(builder, source->text());
    return {source, builder.take_expression()};
}

SyntaxTree parse_with_recovery(const SourcePtr& source, std::vector<Analysis::Finding>& findings) {
    Parser parser(*source, OnError::Recover);
    TreeBuilder& builder = parser.read(Indents::Checked);
    SyntaxTree tree{source, builder.take_program()};
    std::ranges::move(builder.findings(), std::back_inserter(findings));
    return tree;
}

void check_all_but_indents(const Source& source) {
    Parser(source, OnError::Throw).read(Indents::Ignored).take_program();
}

bool ends_inside_block(std::string_view text) {
    const Source source("entry", text);
    try {
        return Parser(source, OnError::Throw).read(Indents::Ignored).depth() > 0;
    } catch (const Fault&) {
        return false;
    }
}

} // namespace esokit::sahutorepol
