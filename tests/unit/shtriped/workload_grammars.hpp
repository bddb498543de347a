#pragma once

// Programs on the library that keep the optimisations busy. Their values stay small, so that they can be run stepwise.
// Unlike those of `esokit hunt`, they may fail anywhere or never end. common/generator/grammar.hpp has the format.

#include <string_view>

namespace esokit::testing {

// Loops, choices, closures and recursion, run several times with the globals changed in between.
constexpr std::string_view busy_programs = R"grammar(
program:
  1 | counter n
    |   next
    |     i n
    | helper x
    |   + x 1
    | relay x
    |   helper x x
    |   helper x
    | relays x
    |   <relay 12 lines>
    | e object
    | counter 3 object
    | e big
    | t big<input edge>
    | main <P=parameter><begin><add int P>
    |   <statement 2-5 lines><end>
    | " main <3-9>
    | <again 1-3 lines>
again:
  1 | <change 0-2 lines>
    | " main <2-6>
    | . a
    | . b
    | . c
    | . big
relay:
  1 | relay x
edge: 0 5 4611686018427387900 4611686018427387903 4611686018427387904 4611686018427387880
change:
  3 | i <small>
  3 | i <int>
  2 | h helper
    | helper <P=parameter><begin><add int P>
    |   <simple><end>
  2 | counter <int> object
  1 | = main object
  1 | = helper <int>
  1 | h helper
  1 | h object
  2 | t big<input edge>
  1 | e <small>
  1 | + x y
    |   - x y

parameter: n x
int: a b c
action: object
small: 0 1 2 3 5
operand:
  3 | <int>
  1 | <small>
gentle: - / % ~ <byte 23> <byte 3C> <byte 3E> { } ( ) & <byte 7C>
name:
  3 | v<serial>
  1 : a b
result:
  2 |
  1 | <byte 20><int>

simple:
  6 | i <int>
  8 | <gentle> <operand> <operand> <int>
  3 | + <operand> <operand> <R=int>
    | % <R> 11 <R>
  2 | * <operand> <small> <R=int>
    | % <R> 7 <R>
  3 | = <operand> <int>
  2 | ! <int> <int>
  3 | p <int>
  2 | helper <operand><result>
  3 | <action><result>
  1 | relays <operand><result>
  1 | relay <operand><result>
  1 | _d <int> <int>
  1 | + big <small> big
  1 | i big
statement:
  40 | <simple>
  5 | d <int>
  6 | e <V=variable>
    | = <operand> <V><add int V>
  4 | <F=variable><begin>
    |   <statement 1-3 lines><end>
    | <F><result><add action F>
  9 | <choice>
  9 | <loop>
  4 | <recursion>
  5 | <escape>
  4 | <rescope>
  1 | <mistake>
variable:
  1 | v<serial>
choice:
  3 | <F=variable><begin>
    |   <statement 1-2 lines><end>
    | e <V=variable>
    | ? <int> <F> <action> <V>
    | <V><result><add action F>
  2 | <F=variable><begin>
    |   <statement 1-2 lines><end>
    | e <V=variable>
    | <gentle> <operand> <operand> <V>
    | : <V> <V>
    | ' <F> <V>
loop:
  2 | <F=variable><begin>
    |   <statement 1-3 lines><end>
    | ' <F> <operand><result>
  2 | <F=variable> <P=name><begin><add int P>
    |   <statement 1-3 lines><end>
    | " <F> <operand><result>
  2 | e <V=variable>
    | <F=variable>
    |   <byte 3C> <V> <2-6>
    | <G=variable><begin>
    |   i <V>
    |   <statement 1-2 lines><end>
    | @ <F> <G>
  2 | <F=variable> <N=variable> <P=variable> <Q=variable><begin><add int P><add int Q>
    |   <simple>
    |   d <N>
    |   <statement 0-2 lines>
    |   <F> <N> <Q> <int><end>
    | <F> <2-9> <operand> <operand><result>
  1 | <F=variable> <N=variable> <P=variable> <Q=variable>
    |   d <N>
    |   <P><result>
    |   <F> <N> <Q> <P>
    | <F> <2-9> <action> <action>
recursion:
  2 | <F=variable> <N=variable> <P=name><begin><add int P>
    |   d <N>
    |   <F> <N> <int><result>
    |   <statement 1-2 lines><end>
    | <F> <1-12> <operand><result>
  2 | <F=variable> <N=variable> <P=name><begin><add int P>
    |   <G=variable>
    |     _d <N> <N>
    |     <F> <N> <int> <P>
    |     <simple>
    |     <F> <N> <int><result>
    |   e <V=variable>
    |   ? <N> <G> <action> <V>
    |   <V><end>
    | <F> <1-4> <operand><result>
escape:
  2 | counter <int> object
  2 | <F=variable><begin>
    |   <simple><end>
    | = <F> object
  2 | <F=variable> <P=name><begin><add int P>
    |   <G=variable>
    |     <statement 1-2 lines><end>
    | e <V=variable>
    | <F> <operand> <V><add action V>
  1 | e <V=variable>
    | = object <V>
    | <F=variable>
    |   i <int>
    |   <V>
    | = <F> object
rescope:
  2 | <F=variable>
    |   <G=variable>
    |     i <V=int>
    |   <G>
    |   e <V>
    |   <maybe-escape>
    |   <G>
    |   h <V>
    |   <G>
    | <F><result>
  1 | <F=variable> <V=variable>
    |   h <V>
    |   <V>
    |     <simple>
    |   <V>
    | <F> <int><result>
  1 | <F=variable> <V=int>
    |   d <V>
    |   d <V>
    |     i <V>
    |   d <V>
    | <F> <int><result>
  1 | <F=variable>
    |   <G=variable>
    |     d <int>
    |   <G><result>
    |   d x
    |     i x
    |   <G><result>
    | <F>
maybe-escape:
  1 |
  1 | = <G> object
mistake:
  1 | <F=variable>
    |   <fault>
    | e <V=variable>
    | ~ <int> <1-4> <V>
    | ' <F> <V>
fault:
  1 | i object
  1 | <int>
  1 | p missing
  1 | helper
  1 | + object 1 <int>
  1 | = object <int>
  1 | helper 1 missing
  1 | h <int>
  1 | t <int>
)grammar";

// Arithmetic of the program's own, tabulated before and after a change to what it uses.
constexpr std::string_view arithmetic_programs = R"grammar(
program:
  1 | inner x y
    |   <body-of-inner>
    | f x y
    |   <body>
    | T2 f 4
    | <spot 2-3 lines>
    | <change>
    | T2 f 2
spot:
  1 | f <0-30> <0-12> z
    | . z
change:
  2 | i <constant>
  2 | h inner
    | inner x y
    |   <body-of-inner>
  1 | h inner
  1 | = f 1
constant: 0 1 2 3
own: x y
operand:
  5 | <own>
  1 | <constant>
library: + + - - * / % ~ <byte 3C> } ( )
adjust:
  4 | d <own>
  3 | i <own>
  2 | = <operand>
  1 | e v<serial>
  1 | d <V=own>
    | i <V>
step:
  8 | <adjust>
  3 | <library> <operand> <operand> <own>
body-of-inner:
  2 | <step 0-2 lines>
    | d y
    | <adjust 0-3 lines>
    | inner x y
  1 | <adjust 0-2 lines>
    | d x
    | d y
    | inner <own> <own>
  1 | <library> <operand> <operand>
body:
  3 | <step 0-2 lines>
    | inner <own> <operand>
  3 | <step 0-1 lines>
    | inner <operand> <own> <own>
    | <step 1-2 lines>
  3 | e q
    | count
    |   <take>
    |   i q
    |   count
    | <adjust 0-2 lines>
    | count
    | <answer>
  2 | e q
    | add
    |   <library> q <operand> q
    | ' add <own>
    | <answer>
  1 | d x
    | inner y x y
    | f x y
  1 | <step>
    | <effect>
    | inner x y
take:
  2 | <take-one 1-5 lines>
  3 | e fits
    | } x y fits
    | & y fits fits
    | d fits
    | - x y x
take-one:
  1 | d x
answer:
  3 | = q
  2 | = x
  1 | + q <own>
effect:
  1 | i z
  1 | p x
  1 | i inner
)grammar";

// Arithmetic whose values keep crossing the size of a word, in every kind of variable. Only a run with summaries can
// finish it.
constexpr std::string_view wide_programs = R"grammar(
program:
  1 | e m
    | t m<input modulus>
    | t a<input seed>
    | t b<input seed>
    | t c<input seed>
    | keeper v
    |   next
    |     * v 3 v
    |     % v m v
    | e object
    | keeper b object
    | mix n x y
    |   = y
    |   d n
    |   * x y x
    |   % x m x
    |   mix n y x y
    |   + x y
    | main <P=parameter> <Q=parameter2><begin><add int P><add int Q>
    |   <statement 2-6 lines>
    |   = <int><end>
    | round n
    |   main <int> <int> <int>
    | <again 1-2 lines>
again:
  1 | " round <5-60>
    | . a
    | . b
    | . c
parameter: x
parameter2: y
modulus: 97 4294967296 4611686018427387904 4611686018427387905 18446744073709551616 340282366920938463463374607431768211507
seed: 0 1 3486784401 4611686018427387903 4611686018427387904 18446744073709551615 340282366920938463463374607431768211455
int: a b c
operand:
  5 | <int>
  1 : 0 1 2 10 m
variable:
  1 | v<serial>
statement:
  6 | * <operand> <operand> <R=int>
    | % <R> m <R>
  3 | e <V=variable>
    | * <operand> <operand> <V>
    | + <V> <operand> <V>
    | % <V> m <int>
  3 | + <operand> <operand> <R=int>
    | % <R> m <R>
  6 | <gentle> <operand> <operand> <int>
  3 | i <int>
  2 | _d <int> <int>
  1 | d <int>
  2 | = <operand> <int>
  2 | . <int>
  2 | e <V=variable>
    | = <operand> <V><add int V>
  1 | e <V=variable>
    | = <operand> <V>
    | h <V>
  2 | object <int>
  1 | keeper <int> object
  2 | mix <0-9> <operand> <operand> <R=int>
    | % <R> m <R>
  4 | <F=variable><begin>
    |   <statement 1-3 lines><end>
    | e <V=variable>
    | <gentle> <operand> <operand> <V>
    | ? <V> <F> object <V>
    | <V> <int>
  2 | <F=variable><begin>
    |   <statement 1-3 lines><end>
    | ' <F> <2-5>
  1 | <F=variable>
    |   + object <int>
    | e <V=variable>
    | ~ <int> 2 <V>
    | ' <F> <V>
gentle: - - / / % % ~ <byte 3C> } ( ) & <byte 7C>
)grammar";

} // namespace esokit::testing
