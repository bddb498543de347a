#include "sts/generator/generator.hpp"

namespace esokit::sts {

constexpr std::string_view program_grammar = R"grammar(
feature arithmetic: `+ - * / % **`, `++` and `--`.
feature bits: `& | ^ ~ << >>`.
feature maths: `sin`, `floor` and their kin, rounded so that the last digit does not matter.
feature comparisons: The six comparisons, on each type.
feature logic: `&&`, `||`, `!`, and what is true.
feature conditions: `if`, `elseif`, `else`, and the previous value.
feature loops arithmetic comparisons: `loop`.
feature strings: `string`, `char`, `asc`, `number`, `string-hash`, and `get` on a string.
feature bytes strings: NUL, bytes above 127, and characters above 255.
feature arrays: `array`, `get`, `insert`, `remove`, `replace` and `copy`.
feature cells arithmetic: What shares a cell and what copies it; `const`.
feature types: `$nil`, booleans, `typeof`, and the size and text of each type.
feature functions: Definitions, calls, `call` and `$...`.
feature scopes functions: Dynamic scope, and the tests for a name.
feature eval: `eval`, and actions whose names are computed.
feature streams: `stdout-write`, `stderr-write` and `stdin-read`.
feature large-numbers: Numbers beyond 32 and 53 bits, tiny ones and infinite ones.
feature syntax: Brackets, `;`, comments, continued lines, escapes, and the forms of words and numbers.
feature hashmaps arrays: The hashmaps of stdlib.sts.
feature string-library strings: The string functions of stdlib.sts.
feature library: The rest of stdlib.sts: `+=` and its kin, `enum`, the names of types, `num2bin` and `getpwd`.
feature expr: The `expr` of stdlib.sts.
feature json arrays: `json`, both ways.
feature base64: `base64-encode` and `base64-decode`.
feature crypto base64: Hashes and signatures.
feature exit: `exit`.
feature errors: Run-time errors.
feature syntax-errors: Brackets and strings that are not closed.

program:
  35 | <top 4-12 lines>
     | <ending>
  25 | <top 20-45 lines>
     | <ending>
  3 syntax-errors | print before
                  | <syntax-error>
ending:
  6 | print <number-cell> <text-cell>
  2 | pass <value>
  7 errors | <placed-error>
           | print after
  2 exit | exit <exit-status>
         | print after
  1 exit functions | function <F=function-name> {exit <exit-status>}
                   | print (<F>) after
exit-status:
  1 |
  4 : 0 5 42 100 7.9
stdlib:
  1 | import stdlib.sts

# ---- Variables. Each is declared at the top of the program if it is used. A name keeps its type in every scope, so
# dynamic scope does no harm; an array holds at least two numbers.

number-name: <need a>a <need b>b <need c>c
text-name: <need s>s <need t>t
array-name: <need v>v <need w>w
map-cell: <need m>$m
a:
  1 | global a <1-9>
b:
  1 | local b <literal>
c:
  1 | global c -2.5
s:
  1 | global s hello
t:
  1 | local t <text-literal>
v:
  1 | global v (array 1 2 3)
w:
  1 | local w (array <literal> <literal>)
g:
  1 | <need a>global g (array (array 4 $a) (array 5 6 7))
m:
  1 | <need stdlib>global m (hashmap k 1 key 2)
number-cell:
  5 | $<number-name>
  2 arrays | (get $<array-name> <index>)
  1 arrays | <need g>(get (get $g <index>) <index>)
text-cell: $<text-name>
array-cell: $<array-name>
index: 0 1 0 1 1.9 0.5
function-name: f<serial>
parameter:
  2 | x<serial>
  2 scopes | <number-name>
# The functions in scope that give a number.
takes-0:
takes-1:
takes-2:

# ---- Expressions, by type

literal:
  10 : 0 1 2 3 -1 -3 7 0.5 -2.5 0.1 <4-300>
  2 large-numbers : 2147483647 2147483648 -2147483649 4294967297 9007199254740993 18446744073709551616
  1 large-numbers : 1e21 1e-7 123456789012345678 1e308 5e-324 -0 16777217
  2 syntax : +4 1e2 2.5e-1 0x1f 007 5. 12abc 1.2.3 -0x10 1E1
small: 0 1 2 3 -1 -2 5 -7 31 255 1.9 -1.9
number:
  8 | <number-atom>
  7 | (<number-action>)
  1 syntax : [<number-action>] {<number-action>} (<number-action>] ((<number-action>))
number-atom:
  5 | <literal>
  5 | <number-cell>
number-action:
  2 | pass <number-atom>
  8 arithmetic | <operator> <number> <number>
  2 arithmetic | <operator> <number> <number> <number>
  2 arithmetic | <divider> <number> <divisor>
  2 arithmetic | ** <small> <0-3>
  1 arithmetic : **<byte 20>2<byte 20>3<byte 20>2 **<byte 20>4<byte 20>-0.5 /<byte 20>60<byte 20>2<byte 20>3
  2 arithmetic | <sign> <number>
  1 arithmetic | <sign> <small>
  3 arithmetic | <step> <number-cell>
  1 arithmetic large-numbers | / <dividend> 0
  6 bits | <bit-operator> <bit-operand> <bit-operand>
  1 bits | <bit-operator> <small> <small> <small>
  3 bits | <shift> <bit-operand> <shift-count>
  1 bits | ~ <bit-operand>
  3 maths | <exact-function> <number>
  4 maths arithmetic | floor (* 999 (<real-function> <fraction>))
  1 maths | sqrt <0-99>
  7 comparisons | <comparison>
  5 logic | <logical>
  5 strings | <string-to-number>
  3 types | <measure> <value>
  1 arrays | sizeof <array>
  1 cells | copy <number>
  1 cells | pass <value> <number>
  1 conditions | if <value> {pass <value>}
  2 functions | <takes-0>
  3 functions | <takes-1> <number>
  3 functions | <takes-2> <number> <number>
  2 functions | call $<takes-1> <number>
  2 eval arithmetic | eval "<operator> <small> $<number-name>"
  3 library | <need stdlib><update> <number-cell> <divisor>
  5 expr | <need stdlib>expr <infix>
  3 string-library | <need stdlib><search>
operator: + - *
divider: / % %
sign: + -
step: ++ --
divisor: 2 3 -2 -3 0.5 7
dividend: 1 -1 0
bit-operator: & | ^
shift: << >>
bit-operand:
  8 : <small> <small> <0-65535> 2147483647 -2147483648
  1 large-numbers : 2147483648 4294967297
shift-count: 0 1 2 4 16 30 31 32 33
exact-function: floor ceil fabs
real-function: sin cos tan asin acos atan sinh cosh tanh exp log log10 sqrt
fraction: 0.3 0.7 0.45
measure: typeof sizeof
update: += -= *= /= %=
comparison:
  4 | <relation> <number> <number>
  2 | <relation> <N=number-atom> <N>
  3 | <relation> <compared-text> <compared-text>
  2 types | <relation> <value> <value>
  2 types | <relation> <V=constant> <V>
  1 types | <relation> <constant> <constant>
  1 arrays | <relation> <array> <array>
  1 functions | <relation> <function-value> <function-value>
  1 | <relation> 1 "1"
  1 arithmetic large-numbers | <relation> (/ 0 0) <number>
relation: == != < <= > >=
compared-text:
  4 : a b ab B "" "10" "9" <text-cell>
  1 bytes : (asc<byte 20>200) "a\0b" "a\0c"
logical:
  3 | <connective> <value> <value>
  1 | <connective> <value> <value> <value>
  2 | <connective> <value> (print <word>)
  3 | ! <value>
connective: && ||
string-to-number:
  3 | char <long-text> <0-2>
  2 | string-hash <text>
  1 | string-hash <value>
  2 | sizeof <text>
  3 | number "<numeral>"
numeral: <literal> <literal>x x <byte 20>12 1e3 0x10 .5 -.5e1
infix:
  3 | <infix-operand> <infix-operator> <infix-operand>
  4 | <infix-operand> <infix-operator> <infix>
  1 | "(" <infix> ")" <infix-operator> <infix-operand>
  1 | 2 ** <0-3> ** <0-2>
  1 | <1-9> <divider> <divisor> <infix-operator> <1-9> ** 2
infix-operand: <1-9> <1-9> <1-9> <0-3> <0-3> $<number-name> $<number-name> <prefix><byte 20><0-3>
prefix: - ! ~
infix-operator: + - * + - * < > <= >= == != && || & | ^ << >>
search:
  2 | string-search <haystack> <needle>
  1 | string-search <haystack> <needle> <0-2>
  2 | string-rsearch <haystack> <needle>

text:
  8 | <text-atom>
  4 strings | (<text-action>)
  2 base64 | (base64-encode <text>)
text-atom:
  5 | <text-literal>
  3 | <text-cell>
text-literal:
  4 | <word>
  4 | "<character 0-4>"
  2 syntax : $ $$x - -x + .5 a#b a\b a'b a$b "a;b" "#" "(" "a<byte 20><byte 20>b" "$a" "12" "a<byte 0A>b"
word: x some one Two k_3
character:
  8 : <char 61-7A> <char 41-5A> <0-9> <byte 20>
  2 syntax : \a \b \e \f \n \t \v \\x \' \" \? \q
  2 bytes : \0 <char A1-FF> <char 100-7FF> <char 1F600>
long-text:
  3 | "<character 3-5>"
  1 bytes | "<char A1-7FF><character 1-2>"
  1 syntax | "\r\r\r"
text-action:
  4 | string <value> <value>
  1 | string <value>
  1 | string
  2 | get <long-text> <index>
  2 | asc <32-126>
  2 bytes : asc<byte 20><128-255> asc<byte 20>0 asc<byte 20><288-382>
  1 library | <need stdlib>typeof-string <value>
haystack: abcabc aaa "a,b,,c" ",a," "<character 1-3>ab<character 0-2>ab"
needle: a ab aa c , z abc

array:
  4 | <array-cell>
  3 | (array <number> <number>)
  1 | (array <number> <number> <number>)
  1 | (copy <array>)
function-value:
  1 | (function $nil {pass 1})
  1 | (function $nil x {pass $x})
  1 | (function $nil x y {pass 2})
constant: $nil $nil $true $false
value:
  5 | <number-atom>
  4 | <number>
  4 | <text>
  1 : 0 "" "0"
  3 types | <constant>
  1 types arrays : <array> (array)
  1 types functions | <function-value>

# ---- Statements

top:
  10 | <statement>
  2 streams | <read>
block:
  1 | <begin><statement 1-2 lines><end>
statement:
  14 | <simple>
  5 conditions | <conditional>
  4 loops | <loop>
  7 functions | <function>
  5 scopes | <scope>
  4 syntax | <laid-out>
simple:
  6 | print <value>
  4 | print <number> <number>
  1 | print <value> <value> <value>
  1 | print
  3 | set <C=number-cell> <number>
    | print <C>
  1 | set <C=text-cell> <text>
    | print <C>
  2 | <binder> <N=number-name> <number>
    | print $<N>
  1 | print (<giving-action>)
  6 arrays | <on-array>
  6 cells | <on-cells>
  3 streams | stdout-write <value> <value>
  4 eval | <computed>
  8 hashmaps | <on-map>
  7 string-library | <need stdlib>print (<string-function>)<library-error>
  4 library | <need stdlib><library-use>
  6 json | <json-use>
  3 base64 | print (base64-decode (base64-encode <text>))
  1 base64 | print (base64-decode <encoded>)
  2 crypto | print <crypto-use>
binder: local global
giving-action:
  1 | print <word>
  1 | set <number-cell> <number>
  1 | <binder> <number-name> <number>
  1 | <binder> <tested-name>
  1 streams : stdout-write<byte 20>x stderr-write<byte 20>x
  1 types arrays | get <number> <0-3>
  1 types : sizeof<byte 20>$args typeof<byte 20>(self-name)
  1 library | import stdlib.sts
tested-name: <number-name> nothing
encoded: YQ== YWI= YWJj "+/+/" ""

conditional:
  3 | if <value> {
    |   print then
    |   <block>
    | }
  4 | if <value> {print then; pass <value>}
    | <elseif 0-2 lines>
    | else {
    |   print else
    |   <block>
    | }
  2 | <before-else>
    | else {print else}
  1 | <before-else>
    | print (elseif <value> {print elseif})
  1 | if <value> {if <value> {print inner}}
    | else {print outer}
    | else {print again}
  1 | print (if <value> {pass 7}) (else {pass 7})
  1 | if <value> {print first} {print second}
  1 | pass <value>
    | print ()
  1 functions | function <F=function-name> {else {print fresh}}
              | pass 1
              | <F>
              | else {print after}
elseif:
  1 | elseif <value> {print elseif}
before-else:
  4 | pass <value>
  1 | print <word>
  1 loops | loop 0 {print never}

loop:
  4 | local <I=counter> 0
    | loop (< $<I> <1-3>) {
    |   <block>
    |   ++ $<I>
    | }
  2 | local <I=counter> <1-3>
    | print (loop $<I> {print (-- $<I>)})
  2 | local <I=counter> 0
    | loop (< $<I> <4-20>) {set <C=number-cell> (<operator> <C> (% <number> <divisor>) $<I>); ++ $<I>}
    | print <C>
  2 cells | local <I=counter> 0
          | loop (< $<I> 2) {print (++ <literal>); ++ $<I>}
  2 arrays | local <I=counter> 0
           | local <L=new-name> (array)
           | loop (< $<I> 3) {insert $<L> 9 <kept>; ++ $<I>}
           | print (get $<L> 0) (get $<L> 2)
  3 | local <I=counter> 0
    | loop (< $<I> <3-9>) {
    |   <update-step 2-5 lines>
    |   ++ $<I>
    | }
    | print <number-cell> <number-cell>
update-step:
  4 | set <number-cell> (<number-action>)
  2 | set <C=number-cell> (<operator> <C> <number>)
  1 | <binder> <number-name> <number>
  2 conditions | if (<comparison>) {<update-step>}; else {<update-step>}
  1 strings | set <C=text-cell> (string <C> <number>)
counter: i<serial>
new-name: n<serial>
kept: $<I> (copy<byte 20>$<I>) (+<byte 20>$<I><byte 20>1)

on-array:
  3 | insert <A=array-cell> <position> <number>
    | <show-array>
  3 | insert <A=array-cell> 9 <number>
    | print (remove <A> <index>)
    | <show-array>
  2 | print (replace <A=array-cell> <index> <number>)
    | <show-array>
  2 | set <A=array-cell> <array>
    | <show-array>
  2 | local <L=new-name> (array <array> <value>)
    | print (get (get $<L> 0) 1) (get $<L> 1) $<L>
  1 | print (insert <array-cell> 0 <number>) (sizeof (array))
position: 0 1 2 99 1.5
show-array:
  1 | print (sizeof <A>) (get <A> 0) (get <A> 1)
  3 arithmetic | print (sizeof <A>) (get <A> 0) (get <A> 1) (get <A> (- (sizeof <A>) 1))
  1 library | <need stdlib>print (string-value-print <A>)

on-cells:
  3 | local <L=new-name> <C=number-cell>
    | <change>
    | print $<L> <C>
  3 | set (<cell-giver> <C=number-cell>) <literal>
    | print <C>
  1 | ++ (<binder> <N=number-name> <literal>)
    | print $<N>
  3 | print (<reading-action> <C=number-cell> (++ <C>))
  1 | print <C=number-cell> (++ <C>) <C>
  1 | local <L=new-name> <literal>
    | set $<L> <value>
    | print $<L>
  1 | local <L=new-name> <word>
    | set (pass $<L>) <word>
    | print $<L>
  1 | local <L=new-name> <literal>
    | print (const $<L>)
    | local <M=new-name> $<L>
    | print (++ $<M>)
  1 types | set <K=constant> 5
          | print <K>
  3 arrays | local <L=new-name> (array <C=number-cell> <C>)
           | <change>
           | print (get $<L> 0) (++ (get $<L> 1)) <C>
  4 arrays | local <L=new-name> <A=copied-array>
           | ++ (get $<L> 0)
           | insert $<L> 0 <literal>
           | print (get $v 0) (sizeof $v)<need v>
  2 arrays | <putter> <A=array-cell> <index> <C=number-cell>
           | <change>
           | <show-array>
  2 arrays | local <L=new-name> (array <A=array-cell>)
           | local <M=new-name> (copy $<L>)
           | ++ (get (get $<M> 0) 0)
           | <show-array>
  1 arrays | local <L=new-name> (array <C=number-cell>)
           | <binder> <number-name> <literal>
           | replace $<L> 0 <literal>
           | print (get $<L> 0) <C>
  2 functions | function <F=function-name> {pass <C=number-cell>}
              | ++ (<F>)
              | print <C>
  2 functions | function <F=function-name> x {print (++ $x)}
              | function <G=function-name> {<F> <number-atom>}
              | <G>
              | <G>
change:
  1 | ++ <C>
  1 | set <C> <literal>
cell-giver: pass pass copy +
reading-action: + - pass
  2 comparisons : == <
  1 strings | string
copied-array: $v $v (copy<byte 20>$v) (pass<byte 20>$v)
putter: insert replace

function:
  2 | function <F=function-name> {
    |   <block>
    |   <number-action>
    | }
    | <add takes-0 F>print (<F>)
  4 | function <F=function-name> <P=parameter> {<begin><add number-name P>
    |   <block>
    |   <number-action><end>
    | }
    | <add takes-1 F>print (<F> <C=number>) <number-cell>
  4 | function <F=function-name> <P=parameter> y<S=serial> {<begin><add number-name P>
    |   print $<P> $y<S>
    |   <statement 0-1 lines>
    |   <number-action><end>
    | }
    | <add takes-2 F>print (<F> <number> <number>)
  2 | function <F=function-name> x {set $x <number>}
    | <caller><F> <C=number-cell>
    | print <C>
  3 arrays | function <F=function-name> x {print $x (sizeof $...) (get $... 0)}
           | <caller><F> <value> <value><extra-argument 0-2>
  1 | function <F=function-name> {sizeof $...}
    | print (<F><extra-argument 0-2>)
  2 | local <F=function-name> (function $nil x {print $x})
    | <caller><F> <value>
  1 | print (call (function <F=function-name> x y {pass $y}) <value> <value>) (sizeof $<F>)
  1 arithmetic | function <F=function-name> g x {g (call $g $x)}
               | function <G=function-name> x {+ $x 1}
               | print (<F> $<G> <number>)
  1 | function <F=function-name> () {print none}
    | <F>
  1 | function <F=function-name> {print old}
    | function <G=function-name> {<F>}
    | <G>
    | function <F> {print new}
    | <G>
  2 conditions arithmetic | function <F=function-name> n {
                          |   if $n {<F> (- $n 1)}
                          |   print $n
                          | }
                          | <F> <1-4>
  1 | function <shadowed-action> x {pass hidden}
    | print (sizeof abc) (typeof 1)
caller:
  2 |
  1 | call $
extra-argument:
  1 | <byte 20><value>
shadowed-action: sizeof typeof

scope:
  3 | function <F=function-name> {print $<N=number-name>; set $<N> <literal>}
    | function <G=function-name> {local <N> <literal>; <F>; print $<N>}
    | <G>
    | <F>
  3 | function <F=function-name> <N=number-name> y {print $<N> $y}
    | <F> <literal> $<N>
  2 | function <F=function-name> <N=number-name> {global <N> <literal>; print $<N>}
    | <F> <literal>
    | print $<N>
  2 | function <F=function-name> {<binder> <L=new-name> 1; print (local <L>) (global <L>)}
    | <F>
    | print (local <L>) (global <L>)
  2 | function <F=function-name> {print (local <N=number-name>) (global <N>)}
    | function <G=function-name> <N> {<F>}
    | <G> 1
  1 | function <F=function-name> {function <G=function-name> {print inner}; <G>}
    | <F>
    | print (global <G>)
  2 | function <F=function-name> <N=number-name> {function $nil {pass $<N>}}
    | print (call (<F> <literal>))
  1 | function <F=function-name> {sizeof $...}
    | function <G=function-name> {print (<F> (sizeof $...)) (<F>) (sizeof $...)}
    | <G> 1 2 3
  1 conditions | if 1 {local <L=new-name> <value>}
               | print $<L>

computed:
  3 | local <L=new-name> <computed-action>
    | print ($<L> <small> <small>)
  1 functions | function <F=function-name> x {print $x}
              | local <L=new-name> <F>
              | $<L> <value>
  1 conditions | local <L=new-name> <computed-control>
               | $<L> <value> {print <word>}
  2 | eval "local <L=new-name> <small>; print <word>"
    | print $<L>
  1 functions | function <F=function-name> x {eval "local <L=new-name> 1; pass $x"}
              | print (<F> <value>) (global <L>)
  1 strings | local (string n <S=serial>) <value>
            | print $n<S>
computed-control: if elseif
computed-action: print pass
  3 arithmetic : + - *
  1 comparisons | ==
  1 strings | string

# A continued line goes on with `print`: an interpreter that does not join it would hand another word to the shell.
laid-out:
  2 | print <value>; print <value> ;print <value>
  2 | # <remark>
    | print <value> # <remark>
  2 | print <value> \
    | <byte 20>print <value>
  2 | print <word>\
    | <byte 20>print <word>
  1 | print \<word> <word>"quoted"<word>
  1 | print<byte 09><value>  <value>;;
  1 | (print <value>) (print <value>)
  1 | print (print <word>; pass <value>)
  1 | print(pass <value>)<word>
  1 | {
    |   <block>
    | }
  1 | print <value><byte 0D>
  1 | "print" <value>
remark: note ; ( ) " print<byte 20>x

read:
  3 | print (stdin-read "\n")<input typed>
  2 | print (stdin-read <1-3>)<input typed>
  2 | print (stdin-read ,) (stdin-read "\n")<input fields>
  1 | print (sizeof (stdin-read 0)) (sizeof (stdin-read 1))<input typed>
  1 | print (sizeof (stdin-read 99))
typed:
  4 | <typed-character 1-6>
  1 |
fields: <typed-character 0-3>,<typed-character 0-3>
typed-character:
  5 : <char 21-7E> <byte 20>
  1 bytes : <char A1-FF> <char 100-7FF>

# ---- stdlib.sts

on-map:
  3 | print (hashmap-set <M=map-cell> <K=key> <value>) (hashmap-get <M> <K>)
  2 | print (hashmap-get <M=map-cell> <K=key>) (hashmap-exists <M> <K>)
  2 | print (hashmap-remove <M=map-cell> <K=key>) (hashmap-exists <M> <K>) (sizeof <M>)
  2 | hashmap-set <M=map-cell> <key> <value>
    | print (string-value-print (<map-listing> <M>))
  1 | <need stdlib>print (string-value-print (hashmap <key> <value>))
  1 | print (hashmap-replace <M=map-cell> <K=key> <value>) (hashmap-get <M> <K>)
  3 cells | <need stdlib>local <L=new-name> (hashmap k <C=number-cell>)
          | <map-change>
          | print <C> (hashmap-get $<L> k)
  1 cells | <need stdlib>local <K=new-name> old
          | local <L=new-name> (hashmap $<K> 1)
          | set $<K> new
          | hashmap-update $<L>
          | print (hashmap-get $<L> new) (hashmap-exists $<L> old)
# The last two have one hash.
key:
  8 : k key K x "" "1"
  1 : costarring liquid
map-listing: hashmap-keys hashmap-values
map-change:
  1 | hashmap-set $<L> k <literal>
  1 | hashmap-replace $<L> k <literal>
  1 | ++ (hashmap-get $<L> k)
  1 | ++ <C>
string-function:
  3 | string-value-print (string-tokenize <haystack> <needle>)
  2 | string-combine (string-tokenize <haystack> <needle>) <text>
  1 arrays | string-combine (array <text> <number>) <text>
  3 | string-range <haystack> <0-1> <1-2>
  1 | string-range <haystack> <place> <place>
  3 | string-insert <haystack> <place> <text>
  3 | string-remove <haystack> <place>
  3 | string-replace <haystack> <needle> <replacement>
  1 | string-value-print <value>
place: 0 0 1 2 3 6 99 -1
replacement: "" a aa X <text>
library-error:
  3 |
  1 | <byte 20>(typeof (stdlib-get-error))
library-use:
  2 | print (<type-name>)
  2 | print (typeof-string <value>)
  2 arithmetic | ++ (<update> <C=number-cell> <divisor>)
               | print <C>
  1 | local <L=new-name> <small>
    | print (**= $<L> <0-3>)
  2 | enum <A=new-name> <B=new-name> <C=new-name>
    | print $<A> $<B> $<C>
  1 | stdlib-set-error <word> <word>
    | print (stdlib-get-error) (stdlib-get-error)
  1 | print (getpwd <path>)
  1 strings | print (char (num2bin <bit-operand>) <0-3>)
  1 arrays | print (string-value-print (array <value> (array <value>) (array)))
type-name: STS_EXTERNAL STS_NIL STS_NUMBER STS_STRING STS_ARRAY STS_FUNCTION STS_BOOLEAN
path: a/b/c.sts a.sts /a.sts a/

# ---- Encodings

json-use:
  4 | print (json (json "<json-text>") <0-1>)
  2 | print (json <value> 0)
  2 | print (json (array <value> (array <value>)) <0-1>)
  2 | print (json (array (array <row-hash> k <value>)) <0-1>)
  2 | print (typeof (json "<json-text>")) (json "<json-scalar>")
row-hash: 1
  1 strings | (string-hash k)
json-text:
  2 | <json-scalar>
  2 | [<json-text>, <json-text>]
  1 : [] {}
  2 | {\"a\": <json-text>}
  1 | {\"k\":<json-text>,\"b\":<json-text>}
json-scalar:
  6 : 1 -2.5 1e2 0.1 true false null \"a\" \"\" \"a/b\" \"\\n\" \"\\u0041\"
  1 bytes : \"\\u0100\" \"<char 100-7FF>\" \"\\ud83d\\ude00\"
crypto-use:
  4 | (base64-encode (crypto-hash <text>))
  1 | (base64-encode (crypto-argon2i <word> saltsalt 8 1))
  1 | (base64-encode (crypto-sign <text> (crypto-hash key)))
  1 | (crypto-check <word> (crypto-sign <word> (crypto-hash key)) (crypto-sign-public (crypto-hash key)))
  1 | (crypto-sign-public short)

# ---- Errors

placed-error:
  6 | <error>
  1 conditions | if 1 {<error>}
  1 loops | local <L=new-name> 1
          | loop 1 {print (<operator> <number> $<L>); set $<L> <not-a-number>}
  1 functions | function <F=function-name> {<error>}
              | <F>
error:
  3 | <lenient-action> <word> $missing
  1 | set $missing 1
  1 | pass $missing
  1 : set<byte 20>1 sizeof
  1 logic | <connective> 1
  2 arithmetic | <operator> 1 <not-a-number>
  1 arithmetic | ++ <text-cell>
  1 bits | & 1 <not-a-number>
  1 maths | floor <not-a-number>
  2 strings | <string-indexer> abc <bad-index>
  3 arrays | <array-indexer> (array 1 2 3) <bad-index>
  1 arrays | replace (array 1 2 3) <bad-index> 0
  1 arrays | insert (array 1) -1 0
  1 arrays | insert abc 0 x
  2 cells | <constant-change>
  2 functions | function <G=function-name> x y {print $x}; <G> 1
  1 functions | call <literal>
  1 scopes | function <G=function-name> {local gone 1}; <G>; pass $gone
  1 eval | eval "print ("
  1 json | json "<bad-json>"
  3 json bytes | print (json (asc <38-255>) 0)
lenient-action: print print
  1 strings | string
  1 arrays | array
not-a-number: x "1"
  1 types | $nil
  1 arrays | (array)
string-indexer: get char
array-indexer: get remove
bad-index: 3 -1 99
constant-change:
  1 | ++ (const <number-cell>)
  1 | set (const <number-cell>) 1
  1 arrays | insert (const <array-cell>) 0 1
bad-json: [1, {a} tru [1,] 1<byte 20>2
syntax-error:
  1 | print (pass 1
  1 | print "open
  1 | print 1)
  1 | }
  1 | if 1 {print 1
)grammar";

} // namespace esokit::sts
