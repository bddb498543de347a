#pragma once

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/rules.hpp>

// The first character of each item decides what it is, so the grammar never backtracks over a rule with an action.
namespace esokit::sts::grammar {

using namespace tao::pegtl;

struct Comment : seq<one<'#'>, star<not_one<'\n'>>> {};
struct Continuation : seq<one<'\\'>, opt<one<'\n'>>> {};
struct Gap : star<sor<one<' ', '\t', '\r', '\v', '\f'>, Continuation, Comment>> {};
struct Separator : one<'\n', ';'> {};

struct Opener : one<'(', '[', '{'> {};
struct Closer : one<')', ']', '}'> {};
struct MissingCloser : success {};
struct StrayCloser : one<')', ']', '}'> {};

struct WordCharacter : seq<not_at<sor<space, one<'(', '[', '{', ')', ']', '}', ';', '"'>>>, any> {};
struct Number : seq<opt<one<'+', '-'>>, digit, star<WordCharacter>> {};
struct Variable : seq<one<'$'>, not_at<one<'$'>>, plus<WordCharacter>> {};
struct Word : plus<WordCharacter> {};

struct Quoted : seq<one<'"'>, star<sor<seq<one<'\\'>, any>, not_one<'"'>>>, one<'"'>> {};
struct StrayQuote : one<'"'> {};

struct Expressions;
struct Block : seq<Opener, Expressions, sor<Closer, MissingCloser>> {};
struct Item : sor<Block, Quoted, StrayQuote, Number, Variable, Word> {};

struct ExpressionStart : at<not_one<'\n', ';', ')', ']', '}'>> {};
struct Expression : seq<ExpressionStart, plus<Item, Gap>> {};
struct Expressions : seq<Gap, star<sor<seq<Separator, Gap>, Expression>>> {};

struct Program : seq<Expressions, sor<eof, StrayCloser>> {};

} // namespace esokit::sts::grammar
