#pragma once

#include "sahutorepol/syntax/tree_builder.hpp"

#include <tao/pegtl.hpp>

// The grammar sees one statement at a time; TreeBuilder matches each `do` to its block.
// No rule backtracks over an action, so the tree is built as the text is read.
namespace esokit::sahutorepol::grammar {

using namespace tao::pegtl;

using Input = memory_input<tracking_mode::lazy, eol::lf, const char*>;

// Reaching this rule is a syntax error.
template <Expected What>
struct Missing : success {};
template <class Rule, Expected What>
struct Expect : sor<Rule, Missing<What>> {};

struct Gap : star<blank> {};
struct Comment : seq<two<'$'>, star<not_one<'\n'>>> {};
struct LineEnd : seq<Gap, opt<Comment>, sor<one<'\n'>, eof>> {};
struct Dollar : seq<one<'$'>, not_at<one<'$'>>> {};
struct Identifier : plus<identifier_other> {};
struct Letter : seq<alpha, not_at<identifier_other>> {};
struct Do : keyword<'d', 'o'> {};

// Expressions

struct Expression;

// Wider than the valid literals, so that a message can say what is wrong with one.
struct Numeral : seq<opt<one<'-'>>, digit, star<identifier_other>, opt<one<','>, star<identifier_other>>> {};
template <char Quote>
struct Quoted : seq<one<Quote>, until<one<Quote>, opt<one<'\\'>>, not_one<'\n'>>> {};
struct ClosedText : sor<Quoted<'"'>, Quoted<'\''>> {};
struct TextLiteral : seq<at<one<'"', '\''>>, Expect<ClosedText, Expected::ClosingQuote>> {};
struct BooleanLiteral : sor<keyword<'y', 'e', 's'>, keyword<'n', 'o'>> {};

struct VariableName : Identifier {};
struct MemberName : seq<not_at<digit>, Identifier> {};
struct Path : seq<VariableName, star<one<'-'>, Expect<MemberName, Expected::Member>>> {};

struct Open : one<'('> {};
struct Close : one<')'> {};
struct Bar : seq<Gap, one<'|'>, Gap> {};
template <class Item, Expected Closer>
struct Bracketed : seq<Open, Gap, Item, Gap, Expect<Close, Closer>> {};
template <class Item>
struct ListOf : seq<Gap, Bracketed<sor<at<Close>, list<Item, Bar>>, Expected::BarOrClose>> {};
struct Group : Bracketed<Expression, Expected::Close> {};

struct Argument : seq<Expression> {};
struct Arguments : ListOf<Argument> {};
struct Callee : at<Gap, Open> {};
struct ConstructedType : seq<Letter, at<Gap, Open>> {};
struct Construction : seq<ConstructedType, Arguments> {};
struct CallOnPath : seq<Callee, Arguments> {};
struct CallInExpression : CallOnPath {};

struct Element
    : Expect<sor<Numeral, TextLiteral, BooleanLiteral, Group, Construction, seq<Path, opt<CallInExpression>>>,
             Expected::Expression> {};
struct FirstElement : at<Gap, one<'.'>> {};
struct NextElement : seq<Gap, one<'.'>, Gap, Element> {};
struct Expression : seq<Element, opt<FirstElement, plus<NextElement>>> {};

// Statements

struct EndOfInstruction : seq<Gap, Expect<Do, Expected::Do>> {};
struct EndOfHeader : Expect<at<LineEnd>, Expected::LineEnd> {};
struct EndOfBlock : Do {};

struct Condition : seq<Gap, Expect<Group, Expected::Condition>, EndOfHeader> {};
struct IfHeader : seq<keyword<'i', 'f'>, Condition> {};
struct WhileHeader : seq<keyword<'w', 'h', 'i', 'l', 'e'>, Condition> {};
struct TypeHeader : seq<Letter, one<'$'>, at<LineEnd>> {};

struct DeclaredName : seq<Dollar, Expect<Identifier, Expected::Name>> {};
struct ParameterName : Expect<Identifier, Expected::Name> {};
struct FunctionName : at<Gap, Open> {};
struct FunctionHeader : seq<FunctionName, ListOf<ParameterName>, EndOfHeader> {};
struct LibraryName : plus<not_at<two<'$'>>, not_one<' ', '\t', '\n'>> {};
struct Taking : seq<Dollar, Expect<LibraryName, Expected::Library>> {};
struct Declaration : seq<DeclaredName, sor<FunctionHeader, seq<opt<Taking>, EndOfInstruction>>> {};

struct Assignment : seq<Dollar, Gap, Expression> {};
struct Use : sor<Construction, seq<Path, Expect<sor<Assignment, CallOnPath>, Expected::SetOrCall>>> {};

struct Statement : Expect<sor<EndOfBlock, IfHeader, WhileHeader, TypeHeader, Declaration, seq<Use, EndOfInstruction>>,
                          Expected::Statement> {};

struct LoneExpression : seq<Gap, Expression, Gap, Expect<seq<LineEnd, eof>, Expected::End>> {};

} // namespace esokit::sahutorepol::grammar
