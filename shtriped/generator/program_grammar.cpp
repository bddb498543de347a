#include "shtriped/generator/generator.hpp"

namespace esokit::shtriped {

constexpr std::string_view program_grammar = R"grammar(
feature decrement: `d`, and the failure that ends a function or the program.
feature trashing: `h`.
feature functions: Definitions, calls and parameters.
feature return-arguments functions: The extra argument, and the value of each kind of line.
feature scopes functions: Names that hide others, or are declared after a function that uses them.
feature closures return-arguments: Functions as arguments and results.
feature loops functions decrement: Recursion, in last position and not.
feature input: `t`.
feature long-loops loops input: Tail calls by the ten thousand, which must take no space.
feature strings: `s` and `r`.
feature large-numbers input: Numbers around 2^31, 2^53 and 2^64, and far above.
feature comments: Both kinds, empty lines, and whitespace at a line's end.
feature names: Names made of digits and punctuation, and names of built-ins.
feature library closures: The $htriped library. It needs --stdlib.
feature errors: Run-time errors, and faulty lines that never run.
feature syntax-errors: Bad characters, spaces, indents and parameters.

program:
  60 | <opening><need variables>
     | <tops>
     | <print-all>
     | <ending>
  7 syntax-errors | <syntax-error>
  4 scopes trashing return-arguments decrement errors | <need variables>
                                                      | <tangle 1-2 lines>
                                                      | <print-all>
tops:
  2 | <top 3-8 lines>
  1 | <top 10-20 lines>
variables:
  1 | e a
    | e b
    | e c
    | i a
    | <raise-b 2-3 lines>
raise-b:
  1 | i b
zero:
  1 | e zero
space:
  1 | e space
    | <raise-space 6 lines>
raise-space:
  1 | i space
print-all:
  1 | p a
    | p b
    | p c
opening:
  20 |
  1 comments | <need cut-off-start>
cut-off-start:
  1 | p lost ] \ and so is this
  1 | e a [ ] [[]]
    | ]
ending:
  10 |
  14 errors | <error>
            | p a
  3 decrement | <need zero>d zero
              | p a
  2 comments | p a [ p b
             | p c
  1 comments | p a \ opens [
             | p b
  1 comments | p a [ [ ] p b
             | p c

# ---- Names. `int` holds the variables in scope that are integers, and `takes-N` the functions of N integers.

int: a b c
takes-0:
takes-1:
takes-2:
takes-3:
variable:
  8 | v<serial>
  4 names | <odd-name><serial>
function:
  8 | f<serial>
  3 names | <odd-name><serial>
odd-name: 0 7 -1 1. + * / . , ; : ! ? # $ % & ' " ( ) { } = @ ^ _ ` | ~ E P x.y ei // /* <char 21-5A> <char 5E-7E>
# These mean something in the languages that interpreters are written in.
host-name: constructor toString __proto__ length None self undefined
parameter:
  3 | <variable>
  2 scopes : a b c
note:
  12 |
  4 comments | <byte 20>\ <remark>
  1 comments | \<remark>
  2 comments | <byte 20>[<remark>]
  2 comments : <byte 20> <byte 20><byte 20> <byte 09> <byte 0D> [] [[x]y] [\] [a][b] \\
remark: note p<byte 20>a <char E9> <byte 09>tab [inner] <byte 20><byte 20>x

# ---- Statements. Each ends with a line whose value is an integer, so that a function may stop after any.

top:
  10 | <statement>
  5 input | <read>
  3 strings | <read-string>
  2 loops input | <counting-loop>
  1 long-loops | <long-loop>
  12 library | <library-call>
statement:
  8 | <simple>
  2 | e <V=variable>
    | <add int V><raise 0-2 lines>
    | p <V>
  10 functions | <definition>
  6 functions | <any-call>
  3 trashing | <trash>
  8 scopes | <scope>
  8 closures | <closure>
  5 loops | <loop>
  5 return-arguments | <returning>
  2 comments | <commented>
  2 names | <built-in-name>
  1 errors functions | <F=function>
                     |   <error>
                     | p <int>
raise:
  1 | i <V>
simple:
  5 | i <int><note>
  5 | <show>
  3 decrement | i <V=int>
              | d <V><note>
              | p <V>
  2 strings | s <int>
show:
  3 | p <int><note>
  2 strings | <need space>p <int>
            | s space
inner:
  6 | <statement>
  2 decrement | d <int><note>
  1 decrement | <need zero>d zero
body:
  6 | <inner 0-2 lines>
    | <last-line>
  1 decrement | <need zero>d zero
              | <simple>
  1 decrement | d <int>
last-line:
  4 | i <int>
  3 | p <int>
  1 | e <variable>
  3 decrement | d <int>
  2 decrement | <need zero><simple>
              | d zero
  1 strings | s <int>
  2 trashing | e <V=variable>
             | <raise 1-2 lines>
             | h <V>
  5 | <tail-call>
tail-call:
  1 | <F=function> <V=parameter>
    |   <raise 1-2 lines>
    | <F> <int>
  3 | <takes-0>
  3 | <takes-1> <int>
  3 | <takes-2> <int> <int>
  2 decrement | <need zero><F=function>
              |   d zero
              | <simple>
              | <F>
  1 return-arguments | <F=function>
                     |   i <int>
                     | <F> <int>

definition:
  3 | <F=function><note><begin>
    |   <body><end>
    | <add takes-0 F><C:=F><call>
  4 | <F=function> <P=parameter><note><begin><add int P><add int P>
    |   <body><end>
    | <add takes-1 F><C:=one-argument><call>
  3 | <F=function> <P=parameter> <Q=variable><begin><add int P><add int Q>
    |   p <P>
    |   <body><end>
    | <add takes-2 F><C:=two-arguments><call>
  1 | <F=function> <P=variable> <Q=variable> <R=parameter><begin><add int P><add int Q><add int R>
    |   p <R>
    |   p <Q>
    |   <body><end>
    | <add takes-3 F><C:=three-arguments><call>
  2 scopes | <F=function> b a<begin>
           |   <body><end>
           | <add takes-2 F><C:=swapped-arguments><call>
one-argument:
  1 | <F> <int>
two-arguments:
  1 | <F> <int> <int>
three-arguments:
  1 | <F> <int> <int> <int>
swapped-arguments:
  1 | <F> a b
any-call:
  1 | <simple>
  4 | <F:=takes-0><C:=F><call>
  4 | <F:=takes-1><C:=one-argument><call>
  4 | <F:=takes-2><C:=two-arguments><call>
  4 | <F:=takes-3><C:=three-arguments><call>
# Makes the call C.
call:
  2 | <C><note>
    | <show>
  5 return-arguments | <C> <R=int><note>
                     | p <R>

returning:
  3 | <F=function><begin>
    |   <last-line><end>
    | i <R=int>
    | <F> <R>
    | p <R>
  2 | <F=function> <V=variable>
    |   <raise 1-2 lines>
    | <F> <R=int> <R>
    | p <R>
  2 | <F=function>
    |   <G=function>
    |     i <int>
    |   <G> <R=int>
    | <F> <S=int>
    | p <R>
    | p <S>
  2 decrement | <need zero><F=function>
              |   <G=function><begin>
              |     <body><end>
              |   i <int>
              |   <G><result>
              |   d zero
              | <F> <R=int>
              | p <R>
  1 | <F=function>
    |   i <int>
    | <F> <F>
    | p <F>
result:
  1 |
  1 return-arguments | <byte 20><int>

trash:
  3 | e <V=variable>
    | <raise 1-2 lines>
    | h <V>
    | e <V>
    | p <V>
  2 functions | <F=function>
              |   p <int>
              | h <F>
              | <F> <V=variable>
              |   i <V>
              |   p <V>
              | <F> <int>
  2 return-arguments | <F=function> <V=variable>
                     |   h <V>
                     | <F> <int> <R=int>
                     | p <R>

scope:
  3 | <F=function><begin>
    |   i <V=int>
    |   e <V>
    |   <raise 0-2 lines>
    |   p <V>
    |   <inner 0-1 lines><end>
    | <F>
    | <F>
    | p <V>
  3 trashing | <F=function>
             |   e <V=int>
             |   <raise 0-2 lines>
             |   h <V>
             |   i <V>
             |   p <V>
             | <F>
             | p <V>
  2 trashing | <F=function> <V=int>
             |   <G=function>
             |     i <V>
             |     p <V>
             |   <G>
             |   h <V>
             |   <G>
             |   e <V>
             |   <G>
             | <F> <int>
             | p <V>
  3 | <F=function>
    |   p <V=variable>
    | e <V>
    | <raise 1-2 lines>
    | <F>
  3 | <F=function>
    |   i <V=int>
    |   p <V>
    | <G=function> <V>
    |   <raise 1-3 lines>
    |   <F><result>
    |   <maybe-print>
    | <G> <int>
    | p <V>
  2 | <F=function>
    |   <G=function>
    |     i <V=int>
    |     p <V>
    |   <G>
    |   e <V>
    |   <G>
    | <F>
    | p <V>
  2 | <F=function>
    |   p <int>
    | <G=function>
    |   <F>
    |   <F>
    |     i <int>
    |   <F>
    | <G>
    | <F>
  2 | <F=function>
    |   <G=function>
    |     <H=function>
    |       i <V=int>
    |       p <V>
    |     <H>
    |   <G>
    | <F>
  2 return-arguments | <F=function>
                     |   i <int>
                     | <G=function> <V=int>
                     |   <F> <V>
                     |   p <V>
                     | <G> <int>
                     | p <V>
  1 | <F=function> <F>
    |   i <F>
    |   p <F>
    | <F> <int>
maybe-print:
  1 |
  1 | p <V>

closure:
  4 | <M=function> <V=parameter><begin><add int V>
    |   <function>
    |     i <V>
    |     <body><end>
    | e <F=function>
    | e <G=function>
    | <M> <int> <F>
    | <M> <int> <G>
    | <add takes-0 F><add takes-0 G><C:=F><call>
    | <C:=G><call>
    | <C:=F><call>
  3 | <A=function> <G=function> <V=variable>
    |   <G> <V> <V>
    |   <G> <V>
    | <F=function> <P=parameter><begin><add int P>
    |   <body><end>
    | <A> <F> <int> <R=int>
    | p <R>
  2 | e <F=function>
    | <M=function> <V=parameter>
    |   <G=function>
    |     <function>
    |       p <V>
    |   <G> <F>
    |   <function>
    |     i <V>
    | <M> <int> <M>
    | <M>
    | <F>
    | <M>
    | <F>
  2 trashing | <M=function> <G=function>
             |   h <G>
             | <F=function> <V=variable>
             |   i <V>
             |   p <V>
             | e <H=function>
             | <M> <F> <H>
             | h <F>
             | <H> <int>
  2 decrement | <need zero><M=function>
              |   <function>
              |     p <int>
              |   d zero
              |   i <int>
              | e <F=function>
              | <M> <F>
              | <F>
  2 | <F=function>
    |   i <V=int>
    |   p <V>
    | <A=function> <G=function> <V>
    |   <raise 1-2 lines>
    |   <G>
    | <A> <F> <int>
  2 loops | e <V=variable>
          | <raise 1-3 lines>
          | <L=function> <N=variable> <G=function>
          |   <G>
          |   d <N>
          |   <H=function>
          |     p <N>
          |     <G>
          |   <L> <N> <H>
          | <F=function>
          |   p <int>
          | <L> <V> <F>
  1 | <M=function> <P=variable>
    |   <function> <Q=variable>
    |     <function>
    |       p <P>
    |       i <P>
    |       p <Q>
    | e <F=function>
    | <M> <int> <F>
    | <F> <int> <F>
    | <F>
    | <F>

# ---- Loops. Each counts down a number that nothing else can raise.

loop:
  4 | <L=function> <N=variable><begin>
    |   p <N>
    |   d <N>
    |   <statement 1-2 lines><end>
    |   <L> <N>
    | e <V=variable>
    | <raise 0-4 lines>
    | <L> <V><result>
    | <show>
  3 | e <V=variable>
    | <raise 1-5 lines>
    | <L=function><begin>
    |   d <V>
    |   <inner 1-2 lines><end>
    |   <L>
    | <C:=L><call>
    | p <V>
  3 | <L=function> <N=variable>
    |   d <N>
    |   <L> <N><result>
    |   p <N>
    |   <simple>
    | e <V=variable>
    | <raise 1-4 lines>
    | <L> <V><result>
  2 | <F=function> <N=variable> <P=variable> <Q=variable>
    |   p <P>
    |   d <N>
    |   i <Q>
    |   <F> <N> <Q> <P>
    | e <V=variable>
    | <raise 1-4 lines>
    | <F> <V> <int> <int><result>
  2 | <F=function> <N=variable>
    |   e <L=variable>
    |   i <L>
    |   d <N>
    |   p <L>
    |   <G=function> <N>
    | <G> <N>
    |   d <N>
    |   p <N>
    |   <F> <N>
    | e <V=variable>
    | <raise 1-6 lines>
    | <C:=count-down><call>
count-down:
  1 | <F> <V>
counting-loop:
  1 | e <V=variable>
    | t <V><input small-count>
    | <F=function> <N=variable>
    |   d <N>
    |   <arithmetic 1-3 lines>
    |   <F> <N>
    | <F> <V><result>
    | <print-all>
small-count: <5-40> <5-40> <60-130>
arithmetic:
  4 | i <int>
  2 | d <int>
  1 | <G=function> <M=variable>
    |   d <M>
    |   i <int>
    |   <G> <M>
    | <G> <N>
long-loop:
  2 | e <V=variable>
    | t <V><input long-count>
    | <F=function> <N=variable>
    |   d <N>
    |   <F> <N>
    | <F> <V>
    | p <V>
  1 | e <V=variable>
    | t <V><input long-count>
    | <F=function>
    |   d <V>
    |   <G=function>
    | <G>
    |   <F>
    | <F>
    | p <V>
long-count: 20000

# ---- Input. It is read at the top level, where lines run in the order that they are written.

read:
  4 | t <V=int><input number>
    | p <V>
  6 large-numbers | t <V=int><input large-number>
                  | <use-large 1-3 lines>
  2 return-arguments | <F=function>
                     |   t <V=int><input number>
                     | <F> <R=int>
                     | p <R>
                     | p <V>
  3 strings | t <V=int><input string-code>
            | s <V>
use-large:
  2 | p <V>
  3 | <raise 1-2 lines>
    | p <V>
  3 decrement | d <V>
              | p <V>
              | d <V>
              | p <V>
  1 strings | s <V>
  1 return-arguments | <F=function> <P=variable>
                     |   i <P>
                     | <F> <V> <R=int>
                     | p <R>
                     | p <V>
number:
  6 : 0 1 <0-9> <10-99> <100-999> 255 65535
  3 : +<0-99> 00<0-99> +0<1-9> 010 000
  1 : <byte 20><0-99> <0-99><byte 20>
  2 large-numbers | <large-number>
large-number:
  2 : 2147483647 2147483648 4294967295 4294967296 9999999 10000000 999999999999999999999
  2 : 9007199254740991 9007199254740992 9007199254740993 4611686018427387903 4611686018427387904
  3 : 9223372036854775807 9223372036854775808 18446744073709551615 18446744073709551616 18446744073709551617
  3 : <1-9><digit 20-45> 1<zero-digit 20-30> 00<1-9><digit 20-24> 340282366920938463463374607431768211455
digit: <0-9>
zero-digit: 0
string-code:
  4 : 0 1 2 3 4 6 7 99 100 101 102 200 201 10100 10101 1010100 1010101 <6-100> <101-10100> <10101-999999>
  1 large-numbers | <1-9><digit 18-30>
read-string:
  4 | r <V=int><input typed>
    | p <V>
    | s <V>
  1 | r <V=int><input typed>
    | <raise 1-2 lines>
    | s <V>
  2 return-arguments | <F=function>
                     |   r <V=int><input typed>
                     | <F> <R=int>
                     | p <R>
typed:
  6 | <character 1-4>
  1 |
  1 | <byte 20><character 1-2><byte 20>
  3 large-numbers | <character 9-20>
character:
  8 | <char 20-7E>
  3 : ~ ~ <byte 20> <byte 09> <byte 0B> <byte 0C> 0 7 \

# ---- Text

commented:
  2 | \ <remark>
    | p <int>
  2 | [ <remark>
    |   i a [ i b ] i c
    | ]
    | p a
  2 | p [<remark>]<int>
  1 | [<remark>]p <int>[<remark>]
  1 | p [
    | ]<int>
  1 | i a \ opens [
    | i b ]
    | p b
  1 | [ \ ]p <int>
  1 | <byte 0A>p <int>
  3 functions | <F=function>
              | <blank>
              |   i <V=int>
              | <blank>
              |   p <V>
              | <F>
  1 functions | p <int>
              |   <blank>
              | p <int>
blank: <byte 20> <byte 20><byte 20><byte 20> <byte 09> \note <byte 20><byte 20><byte 20>\note [note]

built-in-name:
  6 functions | <F=function> <V=built-in>
              |   i <V>
              |   p <V>
              | <F> <int>
  6 functions | <F=function>
              |   <B=built-in> <V=variable>
              |     i <V>
              |     p <V>
              |   <B> <int>
              | <F>
  4 return-arguments | <F=function>
                     |   <B=built-in> <P=variable> <Q=variable>
                     |     i <Q>
                     |   <B> <int> <int> <R=int>
                     |   p <R>
                     | <F>
  4 functions trashing | <F=function>
                       |   i <V=variable>
                       |     p <V>
                       |   i <R=int>
                       |   h i
                       |   i <R>
                       |   p <R>
                       | <F>
  4 | e x<N=serial>
    | e X<N>
    | i X<N>
    | p x<N>
  1 functions | <F=function>
              |   e <V=host-name>
              |   i <V>
              |   p <V>
              | <F>
built-in: s h t r e d

# ---- The library, on operands that are small enough for an interpreter that counts one by one.

library-call:
  12 | <binary> <operand> <operand> <R=int>
     | . <R>
  2 | ^ <small> <small> <R=int>
    | . <R>
  4 | <unary> <operand> <R=int>
    | . <R>
  2 | <nullary> <R=int>
    | . <R>
  2 | ? <small> <operand> <operand> <R=int>
    | . <R>
  1 | ? <small> _i _d <R=int>
    | <R> <operand> <R>
    | . <R>
  3 | <F=function><begin>
    |   <body><end>
    | ' <F> <small> <R=int>
    | . <R>
  3 | <F=function> <P=variable><begin><add int P>
    |   p <P>
    |   <body><end>
    | " <F> <small> <R=int>
    | . <R>
  2 decrement | e <V=variable>
              | = <small> <V>
              | <F=function>
              |   = <V>
              | <G=function>
              |   . <V>
              |   d <V>
              | @ <F> <G> <R=int>
              | . <R>
  1 | T1 <unary> <0-2> <R=int>
    | . <R>
  1 | T2 <binary> <0-2> <R=int>
    | . <R>
  1 | T3 ? <0-1> <R=int>
    | . <R>
  1 | . <library-variable>
  1 input | _t <small> <R=int><input number>
          | . <R>
  1 strings | _r <small> <R=int><input typed>
            | , <R>
binary: & | ~ # < > { } ( ) + - * / % $
unary: = : ! _i _d _p _s . ,
nullary: _ ; -> `
small: 0 1 2 3 4
operand: 0 0 1 1 2 3 <6-12> <6-12> <13-99> 00
library-variable: j k n u v w x y z

# ---- Errors

error:
  2 | <integer-built-in> missing
  1 | missing<result>
  1 | <int><result>
  1 | e <V=variable>
    | e <V>
  1 | <any-built-in>
  1 | <integer-built-in> <int> <int>
  1 | e <variable> <int>
  1 trashing | h missing
  2 trashing | e <V=variable>
             | h <V>
             | <after-trashing> <V>
  2 trashing functions | <F=function>
                       |   h <int>
                       | <F>
  16 functions | <F=function> <P=variable> <Q=variable>
               |   p <P>
               | <misuse>
  2 functions | <F=function> <P=variable>
              |   e <P>
              | <F> <int>
  2 functions | <F=function>
              |   e <V=variable>
              | <F>
              | p <V>
  1 functions | <F=function>
              |   <G=function>
              |     p <int>
              |   p <int>
              | <F>
              | <G>
  1 functions | <F=function>
              |   p <V=variable>
              | <G=function> <V>
              |   <F>
              | <G> <int>
  2 functions | <int>
              |   p <int>
  1 functions | <F=function>
              | <F>
              |   p <int>
  2 return-arguments | <F=function>
                     |   p <int>
                     | <G=function>
                     |   <F> missing
                     | <G>
  2 closures | <F=function> <G=function>
             |   <G> <int>
             | <F> <any-built-in>
  6 input | t <int><input bad-number>
  1 input | t <int>
  5 strings | r <int><input bad-string>
misuse:
  3 | <F><result>
  2 | <F> <int> <int> <int> <int>
  4 | <integer-built-in> <F>
  2 | <F> <int> missing
  1 | e <F>
  2 | <F>
    |   p <int>
  1 return-arguments | <F> <int> <int> missing
  1 input | t <F><input number>
  1 strings | r <F><input typed>
after-trashing: p i h
integer-built-in:
  2 : p i
  1 decrement | d
  1 strings | s
any-built-in:
  4 | <integer-built-in>
  1 | e
bad-number: -1 x 1x 1.5 1e3 0x10 + ++1 1<byte 20>2 <byte 20> 1_0
bad-string: <char E9> a<char 100-7FF> <char 141-15A> <byte 7F> <byte 01>b <byte 1F> <char 1F600>

syntax-error:
  5 | e a
    | p a
    | <bad-line>
  1 | <byte 20>e a
    | <byte 20>p a
  2 functions | e a
              | p a
              | f
              |     p a
  1 functions | e a
              | f
              |   g
              |       p a
              | p a
  2 functions | e a
              | p a
              | f <repeated-parameters>
              |   p a
  1 functions | e a
              | f
              | <byte 09>p a
              | f
bad-line:
  2 | p  a
  1 | p<byte 09>a
  3 | e x<bad-character>y
bad-character: <char E9> <char 100-7FF> <byte 7F> <byte 01> <char A0> <byte 09>
repeated-parameters:
  1 | x x
  1 | x y x

# ---- Few names, used without a plan, for the cases that nobody thought of.

tangle:
  1 | <F=function> <V=tangled-name>
    |   <tangled 2-6 lines>
    | <F> <tangled-name> <tangled-name>
tangled:
  8 | <tangled-built-in> <tangled-name>
  2 | <G=function>
    |   <tangled 1-3 lines>
    | <tangled-built-in> <tangled-name>
    | <G><result>
tangled-built-in: e e h i i i d p p p
tangled-name: a b c
)grammar";

} // namespace esokit::shtriped
