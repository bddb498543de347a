#pragma once

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/rules.hpp>

// The lexemes of more than one character. Above them STS has only brackets and separators, which the parser counts.
namespace esokit::sts::grammar {

using namespace tao::pegtl;

// A `\` where a word would start is dropped, and so is a newline after it.
struct Gap : star<sor<one<' ', '\t', '\r', '\v', '\f'>, seq<one<'\\'>, opt<one<'\n'>>>>> {};
struct Comment : seq<one<'#'>, star<not_one<'\n'>>> {};
struct Quoted : seq<one<'"'>, star<sor<seq<one<'\\'>, any>, not_one<'"'>>>, one<'"'>> {};

struct WordCharacter : seq<not_at<sor<space, one<'(', '[', '{', ')', ']', '}', ';', '"'>>>, any> {};
struct Word : plus<not_at<string<'\\', '\n'>>, WordCharacter> {};
struct WordWithLastBackslash : plus<WordCharacter> {}; // The quirk `backslash-needs-space`.

// What makes a word something other than a string.
struct NumberStart : seq<opt<one<'+', '-'>>, digit> {};
struct VariableStart : seq<one<'$'>, not_one<'$'>> {};

} // namespace esokit::sts::grammar
