#include "sahutorepol/generator/generator.hpp"

namespace esokit::sahutorepol {

constexpr std::string_view program_grammar = R"grammar(
feature dots: Expressions of several elements.
feature numbers: The type `n`.
feature booleans: The type `b`.
feature conversions: Giving a value of one type where another is wanted.
feature constructors: `i()`, `i(a)` and `i(a | b)`, for each type.
feature conditions: `if`.
feature loops dots: `while`.
feature members: The member functions of `s`, `i`, `n` and `b`, whose results are fished.
feature queues: The type `q`.
feature trees: The type `t`.
feature methods: Definitions of methods, and their arguments.
feature functions methods: Definitions of functions, `__mr` and fishing.
feature scopes methods: Local and global names, and parameters that hide them.
feature closures functions: Functions that outlive their call, and functions as values.
feature types functions: Defined types, their constructors and their conversions.
feature math numbers: The library `math`.
feature strmod: The library `strmod`.
feature input: Reading from the stream.
feature large-numbers: Integers around 2^31, 2^53 and 2^64, and far above; very large and small numbers.
feature unicode: Characters above 127, 255 and 65,535.
feature escapes: Backslashes in strings.
feature layout: Comments, empty lines, optional spaces and brackets, and code after `do`.
feature names: The other forms of names.
feature errors: Run-time errors.
feature syntax-errors: Bad names, literals, indents and placements.

program:
  35 | <opening><need stream><top 4-12 lines>
     | <ending>
  25 | <need stream><top 15-35 lines>
     | <ending>
  10 syntax-errors | <need stream>S__-m__w("a") do
                   | <syntax-error>
opening:
  8 |
  1 layout | <need interpreter-line>
interpreter-line:
  1 | #!/usr/bin/env sahutorepol
ending:
  5 |
  4 errors | <error>
           | S__-m__w("after") do
stream:
  1 | $S__ do

# ---- Variables. Each is declared at the top of the program if it is used. Rules such as `int-name` gain those in scope.

int-name: <need i-a>i__a <need i-b>i__b
num-name: <need n-a>n__a
text-name: <need s-a>s__a <need s-b>s__b
bool-name: <need b-a>b__a
queue-name: <need q-a>q__a <need q-b>q__b
tree-name: <need t-a>t__a <need t-b>t__b
fished: <need f-r>f__r
i-a:
  1 | $i__a do
i-b:
  1 | $i__b do
    | i__b$<2-9> do
n-a:
  1 | $n__a do
s-a:
  1 | $s__a do
s-b:
  1 | $s__b do
    | s__b$"hello" do
b-a:
  1 | $b__a do
q-a:
  1 | $q__a do
    | q__a-m__a(4) do
q-b:
  1 | $q__b do
    | q__b-m__a(1) do
    | q__b-m__a(2) do
    | q__b-m__a(3) do
t-a:
  1 | $t__a do
t-b:
  1 | $t__b do
    | t__b-s__v$"b" do
f-r:
  1 | $f__r do
new-int:
  6 | i__<letters>
  3 scopes | _i_<letters>
  4 names : __i<letters> i_<letters>_ i<letters>__ i__<letters>7 i__<letters>Big i_A_<letters>
new-text:
  3 | s__<letters>
  1 scopes | _s_<letters>
new-method:
  3 | m__<letters>
  1 scopes | _m_<letters>
new-function:
  3 | f__<letters>
  1 scopes | _f_<letters>

# ---- Expressions, by type. An element stands alone; an operand may follow a dot, and so must convert.

int:
  4 | <int-element>
  4 dots | <int-element><int-operand 1-3>
int-element:
  6 | <int-literal>
  6 | <int-name>
  1 constructors : i() i(<int>)
  2 constructors | i(<to-int> | <to-int>)
  2 constructors conversions | i(<to-int>)
  1 layout | (<int>)
  1 types | <need point>p__a-i__x
int-literal:
  8 : 0 1 -1 2 <1-9> -<1-9> <10-300>
  2 large-numbers : 2147483647 -2147483648 4294967296 9007199254740993 4611686018427387903 -4611686018427387904
  2 large-numbers : 9223372036854775807 -9223372036854775808 18446744073709551615 18446744073709551616
  2 large-numbers : <1-9><digit 20-40> -<1-9><digit 20-40>
digit: <0-9>
int-operand:
  4 | .<int-element>
  2 conversions | .<foreign-int>
to-int:
  3 | <int>
  3 conversions | <foreign-int>
foreign-int:
  4 | <text-literal>
  4 numbers | <num-element>
  2 queues | <queue-name>
  2 types | <need point>p__a

num:
  4 | <num-element>
  3 dots | <num-element><num-operand 1-3>
num-element:
  7 | <num-literal>
  3 | <num-name>
  1 constructors | n()
  2 constructors | n(<to-num> | <to-num>)
  1 constructors conversions | n(<int>)
num-literal:
  6 : 0,0 0,5 -0,5 1,5 2,5 -2,5 -1,5 2,0 -3,0 0,1 0,2 10,0 0,05 <1-99>,<1-9> -<1-9>,<0-9><1-9>
  2 large-numbers : 0,49999999999999994 0,00001 0,0000001 9007199254740993,0 4503599627370497,5 0,1234567890123456789
  2 large-numbers : 10000000000000000,0 1000000000000000000000,0 -36893488147419103232,0 4294967296,5
num-operand:
  3 | .<num-element>
  2 conversions | .<int-element>
to-num:
  3 | <num>
  2 conversions | <int>

text:
  4 | <text-element>
  4 dots | <text-element><text-operand 1-4>
text-element:
  8 | <text-literal>
  4 | <text-name>
  1 constructors | s()
  2 constructors | s(<to-text> | <to-text>)
  1 constructors | s(<to-text>)
  1 trees | <tree-name>-s__v
text-literal:
  6 | "<character 1-4>"
  2 | '<character 1-3>'
  1 : "" '' "'" '"'
  1 layout : "$$" "a<byte 20>do" "<byte 20><byte 20>x<byte 20>" "a.b" "a|b" "(" ")" "a-b" "a$b" "1,5" "yes"
character:
  8 : <char 61-7A> <char 41-5A> <0-9> a b
  3 unicode : <char A1-FF> <char 100-7FF> <char 4E00-9FFF> <char 1F600-1F640>
  3 escapes : \n \t \\ \' \" \0 \a \b \f \v \x41 \x7e \u0041 \q
  1 escapes unicode : \xe9 \u0100 \u4e2d \ud83d\ude00
text-operand:
  4 | .<text-literal>
  1 | .<text-element>
  2 conversions | .<foreign-text>
to-text:
  3 | <text>
  3 conversions | <foreign-text>
foreign-text:
  4 | <int-element>
  2 numbers | <num-element>
  2 booleans | <bool-element>
  1 types | <need point>p__a

bool:
  4 | <bool-element>
  3 dots | <bool-element><bool-operand 1-3>
bool-element:
  6 : yes no
  3 | <bool-name>
  1 constructors | b()
  2 constructors | b(<to-bool> | <to-bool>)
  2 constructors conversions | b(<to-bool>)
bool-operand:
  3 | .<bool-element>
  2 conversions | .<foreign-bool>
to-bool:
  3 booleans | <bool>
  2 | <int>
  4 conversions | <foreign-bool>
foreign-bool:
  4 : <int-element> 0 -1 2 "" "0" "no" <text-name>
  2 numbers : 0,0 0,1 -0,5 <num-name>
  1 queues | <queue-name>
  1 queues constructors | q()
  1 trees | <tree-name>
  1 : S__ <fished>
  1 types | <need point>p__a

queue:
  3 | <queue-name>
  3 conversions : "<character 2-7>" <int-literal>
  2 dots | <queue-name><int-operand 1-2>
  2 constructors | q(<queue> | <to-int>)
  2 constructors | q(<queue>)
tree:
  3 | <tree-name>
  3 conversions | <text-literal>
  1 | <tree-name>-<child>
  2 dots | <tree-name>.<tree-name>
  1 dots conversions | <tree-name>.<text-literal>.<text-literal>
  3 constructors | t(<tree> | <tree>)
  2 constructors | t(<tree>)
  1 constructors | t()
child: t__l t__r

# ---- Statements

top:
  10 | <statement>
  2 input | <read>
  1 conditions types | if(1)
                     |   v$
                     |     $i__x do
                     |   do
                     | do
                     | $v__<K=letters> do
                     | S__-m__w(v__<K>-i__x) do
  1 strmod methods | $<M=new-method>()
                   |   $f__fl$strmod do
                   | do
                   | <M>() do
                   | <C:=taken-call><fish>
taken-call:
  1 | f__fl(<haystack> | <needle>)
block:
  1 | <begin><statement 1-2 lines><end>
statement:
  10 | <simple>
  2 | $<V=new-int> do
    | <add int-name V>S__-m__w(<V>) do
    | <V>$<to-int> do
  4 conditions | if(<to-bool>)
               |   S__-m__w("y") do
               |   <block>
               | do
  1 conditions | if(1)
               |   $<V=new-int> do
               |   <V>$<int> do
               | do
               | S__-m__w(<V>) do
  4 loops | <loop>
  6 methods | <method>
  6 functions | <function>
  5 scopes | <scope>
  5 closures | <closure>
  8 types | <object>
  3 layout | <laid-out>
simple:
  3 | S__-m__w(<int>) do
  4 | S__-m__w(<text>) do
  2 | S__-m__w(" ") do
  3 | <V=int-name>$<to-int> do
    | S__-m__w(<V>) do
  2 | <V=text-name>$<to-text> do
    | S__-m__w(<V>) do
  1 | <V=int-name>$<int-name> do
    | <int-name>$<int> do
    | S__-m__w(<V>) do
  3 numbers | S__-m__w(<num>) do
  2 numbers | <V=num-name>$<to-num> do
            | S__-m__w(<V>) do
  2 numbers conversions | <V=int-name>$<num> do
                        | S__-m__w(<V>) do
  2 booleans | S__-m__w(<bool>) do
  2 booleans | <V=bool-name>$<to-bool> do
             | S__-m__w(<V>) do
  8 members | <C:=member-call><fish>
  7 queues | <on-queue>
  7 trees | <on-tree>
  6 math | <C:=math-call><fish>
  6 strmod | <C:=strmod-call><fish>
  2 methods | <takes-int>(<to-int>) do
  2 functions | <C:=known-call><fish>
# Prints what the call C fishes.
fish:
  6 | <R=fished>$<C> do
    | <R>(S__-m__w) do
  1 | <R=fished>$<C> do
    | <R>(S__-m__w) do
    | <R>(S__-m__w) do
  2 methods | <need show><R=fished>$<C> do
            | <R>(m__s) do
show:
  1 | $m__s(s__v)
    |   S__-m__w("[") do
    |   S__-m__w(s__v) do
    |   S__-m__w("]") do
    | do
takes-int:
gives-int:
known-call:
  1 | <need i-b>i__b-f__i()
  4 | <gives-int>(<to-int>)

loop:
  3 | $i__<K=letters> do
    | while(i__<K>.-<1-3>)
    |   <block>
    |   i__<K>$i__<K>.1 do
    | do
  2 | $i__<K=letters> do
    | i__<K>$<0-3> do
    | while(i__<K>)
    |   i__<K>$i__<K>.-1 do
    |   $<V=new-int> do
    |   <V>$<V>.i__<K> do
    |   S__-m__w(<V>) do
    | do
  2 | $i__<K=letters> do
    | while(i__<K>.-<5-40>)
    |   <V=int-name>$<V>.i__<K><int-operand 0-1> do
    |   i__<K>$i__<K>.1 do
    | do
    | S__-m__w(<V>) do

member-call:
  2 | <int-name>-f__i()
  1 numbers | <num-name>-f__i()
  1 booleans | <bool-name>-f__i()
  4 | <need word>s__w-f__i(<position>)
  5 | <need word>s__w-<slice>(<bound> | <bound>)
  1 | <text-name>-<slice>(<bound> | <bound>)
  1 | <need word>s__w-f__s(<bound>)
word:
  1 | $s__w do
    | s__w$"<character 2>xy<character 1-3>" do
position:
  5 : 0 1 2 4 -1 -2 -5
  1 numbers conversions : 0,5 1,4
slice: f__s f__s f__m
bound:
  9 : 0 0 1 2 3 5 99 -1 -2 -99
  1 large-numbers : 18446744073709551617 -4294967297

on-queue:
  3 | <Q=queue-name>-m__a(<to-int>) do
    | <C:=pop><fish>
  4 | <Q=queue-name>$<queue> do
    | <drain>
  2 | <Q=queue-name>$<P=queue-name> do
    | <P>-m__a(<int>) do
    | <drain>
  2 constructors | <Q=queue-name>$q(<P=queue-name>) do
                 | <P>-m__a(<int>) do
                 | <drain>
  1 | <Q=queue-name>-m__a(<int>) do
    | <Q>-m__a(<int>) do
    | <Q>-f__p() do
    | <C:=pop><fish>
  2 conversions | <V=int-name>$<Q=queue-name> do
                | S__-m__w(<V>) do
                | <drain>
pop:
  1 | <Q>-f__p()
# Shows what the queue Q holds, and leaves it with something in it.
drain:
  1 | <Q>-m__a(7) do
    | <C:=pop><fish>
  3 loops | while(<Q>)
          |   <C:=pop><fish>
          | do
          | <Q>-m__a(<1-9>) do

on-tree:
  3 | <T=tree-name>$<tree> do
    | <show-tree>
  4 | <T=tree-name>-m__c(<leaf>) do
    | <add-child 0-2 lines>
    | <show-tree>
  2 | <T=tree-name>-<child>$<leaf> do
    | <show-tree>
  2 | <T=tree-name>$<tree> do
    | <tree-name>-<tree-value>$<text> do
    | <show-tree>
  2 constructors | <T=tree-name>$t(t(t("r" | "l") | "m") | <leaf>) do
                 | <show-tree>
  2 constructors | <U=tree-name>$t("r" | t("l" | "k")) do
                 | <T=tree-name>$t(<U>) do
                 | <U>-<tree-value>$"new" do
                 | <show-tree>
add-child:
  1 | <T>-m__c(<leaf>) do
leaf:
  2 | <need t-c>t__c
  3 conversions | <text-literal>
  1 constructors | t(<text-literal> | <text-literal>)
t-c:
  1 | $t__c do
    | t__c-s__v$"c" do
tree-value: s__v t__l-s__v t__l-s__v t__r-s__v t__l-t__l-s__v t__l-t__r-s__v
show-tree:
  3 | S__-m__w(<T>-s__v) do
    | S__-m__w(<T>-t__l-s__v) do
    | S__-m__w("/") do
    | S__-m__w(<T>-t__r-s__v) do
  1 | S__-m__w(<T>-<tree-value>) do
  1 | <C:=is-full><fish>
is-full:
  1 | <T>-f__f()

method:
  2 | $<M=new-method>()
    |   <block>
    | do
    | <M>() do
  4 | $<M=new-method>(<P=new-int>)<begin><add int-name P>
    |   S__-m__w(<P>) do
    |   <block><end>
    | do
    | <add takes-int M><M>(<to-int>) do
  3 | $<M=new-method>(<P=new-text> | <Q=new-int>)<begin><add text-name P><add int-name Q>
    |   S__-m__w(<P>) do
    |   S__-m__w(<Q>) do
    |   <block><end>
    | do
    | <M>(<some-arguments>) do
  1 | $<M=new-method>(<P=new-int>)
    |   <P>$<int> do
    | do
    | <M>(<V=int-name>) do
    | S__-m__w(<V>) do
  1 numbers booleans | $<M=new-method>(n__p | b__p)
                     |   S__-m__w(n__p) do
                     |   S__-m__w(b__p) do
                     | do
                     | <M>(<to-num> | <to-bool>) do
                     | <M>() do
  1 queues | $<M=new-method>(q__p)
           |   q__p-m__a(<int>) do
           | do
           | <M>(<Q=queue-name>) do
           | <drain>
  2 conditions dots | $<M=new-method>(<P=new-int>)
                    |   if(<P>)
                    |     <M>(<P>.-1) do
                    |   do
                    |   S__-m__w(<P>) do
                    | do
                    | <M>(<1-4>) do
  2 members | <need word>$<M=new-method>(i__p | s__p)
            |   S__-m__w(i__p) do
            |   S__-m__w(s__p) do
            | do
            | <R=fished>$s__w-<slice>(<bound> | <bound>) do
            | <R>(<M>) do
some-arguments:
  4 | <to-text> | <to-int>
  1 | <to-text>
  1 |

function:
  5 | $<F=new-function>(<P=new-int>)<begin><add int-name P>
    |   <statement 0-1 lines>
    |   $_f_o(m__c)
    |     m__c(<int>) do
    |   do
    |   __mr(_f_o) do
    |   <statement 0-1 lines><end>
    | do
    | <add gives-int F><C:=call-with-int><fish>
  2 | $<F=new-function>()
    |   $_m_x(m__c)
    |     m__c(<text>) do
    |   do
    |   $_m_y(m__c)
    |     m__c(<int>) do
    |   do
    |   __mr(_m_x) do
    |   S__-m__w("on") do
    |   <second-result>
    | do
    | <C:=call-with-nothing><fish>
  2 | $<F=new-function>()
    |   <block>
    | do
    | <R=fished>$<F>() do
    | <R>$<R>() do
    | <R>() do
  1 | $<F=new-function>()
    |   $_m_x()
    |     __mr(S__-m__w) do
    |   do
    |   _m_x() do
    | do
    | <R=fished>$<F>() do
    | <R>(<text>) do
  1 members | $<F=new-function>(<P=new-int>)
            |   __mr(<P>-f__i()) do
            | do
            | <add gives-int F><C:=call-with-int><fish>
  1 | $<M=new-method> do
    | <M>() do
    | <M>$S__-m__w do
    | <M>(<to-text>) do
  2 dots | $<F=new-function>(s__p)
         |   S__-m__w(s__p) do
         |   <V=int-name>$<V>.1 do
         | do
         | $<M=new-method>(i__p | f__p | i__q | f__q)
         |   S__-m__w(i__p) do
         |   S__-m__w(i__q) do
         | do
         | <M>(<V> | <F>("1") | <V> | <F>("2")) do
  1 dots booleans | $<F=new-function>(s__p)
                  |   S__-m__w(s__p) do
                  | do
                  | S__-m__w(no.<F>("1").<F>("2").<F>("3")) do
second-result:
  1 | __mr(_m_y) do
  1 conditions | if(<to-bool>)
               |   __mr(_m_y) do
               | do
call-with-int:
  1 | <F>(<to-int>)
call-with-nothing:
  1 | <F>()

scope:
  3 | $<M=new-method>(<V=int-name>)
    |   S__-m__w(<V>) do
    |   <V>$<int> do
    | do
    | <M>(<int-literal>) do
    | S__-m__w(<V>) do
  2 | $<M=new-method>()
    |   $i__<K=letters> do
    |   i__<K>$<int> do
    | do
    | <M>() do
    | S__-m__w(i__<K>) do
  3 | $_i_<K=letters> do
    | _i_<K>$<1-9> do
    | $<M=new-method>()
    |   S__-m__w(_i_<K>) do
    |   $_i_<K> do
    |   S__-m__w(_i_<K>) do
    |   _i_<K>$<int> do
    | do
    | <M>() do
    | S__-m__w(_i_<K>) do
  2 | $<M=new-method>()
    |   $<V=int-name> do
    | do
    | <V>$<1-9> do
    | <M>() do
    | S__-m__w(<V>) do
  1 | $<M=new-method>(<P=new-int>)
    |   $<P> do
    |   S__-m__w(<P>) do
    | do
    | <M>(<1-9>) do
  2 | $_i_<K=letters> do
    | $<M=new-method>()
    |   S__-m__w(_i_<K>) do
    | do
    | $<N=new-method>(_i_<K>)
    |   <M>() do
    | do
    | <N>(<1-9>) do
  2 conditions dots | $<M=new-method>(i__p)
                    |   $<V=new-int> do
                    |   <V>$i__p do
                    |   if(i__p)
                    |     <M>(i__p.-1) do
                    |   do
                    |   S__-m__w(<V>) do
                    | do
                    | <M>(2) do

closure:
  4 dots | $<F=new-function>(<P=new-int>)
         |   $_i_n do
         |   $_m_x()
         |     _i_n$_i_n.1 do
         |     <P>$<P>._i_n do
         |     S__-m__w(<P>) do
         |   do
         |   __mr(_m_x) do
         | do
         | $<M=new-method> do
         | $<G=new-function> do
         | <M>$<F>(<int>) do
         | <G>$<F>(<int>) do
         | <M>() do
         | <G>() do
         | <M>() do
  2 | $<F=new-function>()
    |   $_s_v do
    |   $_m_x()
    |     S__-m__w(_s_v) do
    |   do
    |   __mr(_m_x) do
    |   _s_v$<text> do
    | do
    | <R=fished>$<F>() do
    | <R>() do
  2 | $<M=new-method>(m__c | <P=new-int>)
    |   m__c(<P>) do
    |   m__c(<text-literal>) do
    | do
    | $<N=new-method>(<Q=new-text>)
    |   S__-m__w(<Q>) do
    |   <block>
    | do
    | <M>(<N> | <int>) do
  1 queues | $<M=new-method> do
           | <M>$<Q=queue-name>-m__a do
           | <M>(<int>) do
           | <drain>
  1 constructors | <R=fished>$f(S__-m__w) do
                 | <R>(<text>) do
                 | <R>$m() do
                 | <R>() do

# ---- Defined types. Each special member prints when it runs.

point:
  1 | p$
    |   $i__x do
    |   $s__y do
    |   $p__n do
    |   <default-constructor>
    |   $__ms(p__s | i__v)
    |     S__-m__w("ms") do
    |     <side-effect>
    |     p__s-i__x$i__v do
    |   do
    |   $__mm(p__s | s__v | i__v)
    |     S__-m__w("mm") do
    |     p__s-s__y$s__v do
    |     p__s-i__x$i__v do
    |   do
    |   $m__a(p__s | i__v)
    |     S__-m__w(p__s-i__x) do
    |     p__s-i__x$i__v do
    |   do
    |   $m__b(i__v)
    |     S__-m__w(i__v) do
    |   do
    |   $_f_i(p__s)
    |     <side-effect>
    |     <V:=member-x><conversion>
    |   do
    |   $_f_s(p__s)
    |     <V:=member-y><conversion>
    |   do
    |   <to-bool-member>
    | do
    | $p__a do
    | $p__b do
default-constructor:
  1 |
  2 | $__me(p__s)
    |   S__-m__w("me") do
    |   p__s-i__x$5 do
    | do
side-effect:
  1 |
  1 | <need i-b>i__b$<1-9> do
member-x: p__s-i__x
member-y: p__s-s__y
conversion:
  1 | S__-m__w("to") do
    | $_f_o(m__c)
    |   m__c(<V>) do
    | do
    | __mr(_f_o) do
to-bool-member:
  1 |
  1 | $_f_b(p__s)
    |   <V:=member-x><conversion>
    | do
object:
  3 | <need point><O=object-name>$<point-value> do
    | <show-object>
  2 | <need point>p__b$p__a do
    | p__a-i__x$<int> do
    | <O:=object-name><show-object>
  2 | <need point><O=object-name>-m__a(<to-int>) do
    | <show-object>
  1 | <need point><object-name>-m__b(<int>) do
  2 | <need point><O=object-name>-p__n-i__x$<int> do
    | S__-m__w(<object-name>-p__n-i__x) do
    | S__-m__w(<O>-p__n-p__n-i__x) do
  1 | <need point>$<M=new-method>(p__p)
    |   p__p-i__x$<int> do
    | do
    | <M>(<O=object-name>) do
    | <M>() do
    | <show-object>
  1 | <need point>$<M=new-method> do
    | <M>$<O=object-name>-m__a do
    | <M>(<int>) do
    | <show-object>
  1 | <need point>$<O=object-name> do
    | <show-object>
  2 conversions | <need point>S__-m__w(<object-name>) do
                | <V=int-name>$<object-name> do
                | S__-m__w(<V>) do
  2 conversions | <need pair>r__a$<pair-source> do
                | S__-m__w(r__a-s__v) do
object-name: p__a p__b
point-value:
  1 | <object-name>
  3 conversions | <int>
  3 constructors : p() p(<int>) p(<text>|<int>)
  2 dots | <object-name>.<int-literal>.<int-literal>
show-object:
  1 | S__-m__w(<O>-i__x) do
    | S__-m__w(<O>-s__y) do
# `u` converts itself to `r`, which comes before `r`'s own constructor.
pair:
  1 | r$
    |   $s__v do
    |   $__ms(r__s | s__p)
    |     r__s-s__v$s__p do
    |   do
    | do
    | $r__a do
    | $r__b do
    | r__b-s__v$"own" do
    | u$
    |   $_f_r(u__s)
    |     <V:=other-pair><conversion>
    |   do
    | do
    | $u__a do
other-pair: r__b
pair-source: u__a u__a <text-literal> <int-literal>

# ---- Libraries

math-call:
  2 | <need take-gt>f__gt(<to-num> | <to-num>)
  2 | <need take-lt>f__lt(<to-num> | <to-num>)
  1 | <need take-gt>f__gt(<N=num-literal> | <N>)
  1 | <need take-lt>f__lt(<N=num-literal> | <N>)
  2 | <need take-ml>f__ml(<to-num> | <to-num>)
  2 | <need take-dv>f__dv(<to-num> | <divisor>)
  3 | <need take-rm>f__rm(<to-num> | <divisor>)
divisor: 2,0 -2,0 3,0 -0,5 0,3 7,0
take-gt:
  1 | $f__gt$math do
take-lt:
  1 | $f__lt$math do
take-ml:
  1 | $f__ml$math do
take-dv:
  1 | $f__dv$math do
take-rm:
  1 | $f__rm$math do
strmod-call:
  2 | <need take-ti>f__ti("<padding><int-literal><padding>")
  2 numbers | <need take-tn>f__tn("<padding><decimal><padding>")
  2 | <need take-fn>f__fn(<haystack> | <needle>)
  2 | <need take-fl>f__fl(<haystack> | <needle>)
  2 | <need take-rp>f__rp(<haystack> | <needle> | <replacement>)
padding:
  2 |
  1 | <byte 20>
decimal: <num-literal> <0-9>.<0-9> -<1-9>.25 <0-99>
haystack: "<character 0-2>ab<character 0-2>ab<character 0-1>" "aaa" "abab" <text-literal>
needle: "a" "ab" "aa" "b" "z" "A"
replacement: "" "a" "aba" "$&" <text-literal>
take-ti:
  1 | $f__ti$strmod do
take-tn:
  1 | $f__tn$strmod do
take-fn:
  1 | $f__fn$strmod do
take-fl:
  1 | $f__fl$strmod do
take-rp:
  1 | $f__rp$strmod do

# ---- Input and layout

read:
  4 | <C:=read-line><input typed><fish>
  1 | S__-f__r() do<input typed>
    | <C:=read-line><input typed><fish>
  2 | <C:=read-line><fish>
  1 | $S__<K=letters> do
    | S__<K>-m__w(<text>) do
read-line: S__-f__r()
typed:
  4 | <typed-character 1-6>
  1 |
typed-character:
  4 : <char 21-7E> <byte 20>
  2 unicode : <char A1-FF> <char 100-7FF> <char 1F600>
laid-out:
  2 | $$ <remark>
    | <simple>
  2 | S__-m__w(<int>) do $$ <remark>
  1 | <byte 0A><simple>
  2 | S__-m__w(<int>) do S__-m__w(<text>) do
  1 | S__-m__w (<int>) do
  1 constructors | S__-m__w(i(<int>|<int>)) do
  2 conditions | if (<to-bool>) $$ <remark>
               | $$ <remark>
               |   S__-m__w(<int>) do
               |       $$ <remark>
               |   S__-m__w(<int>) do
               | do
  2 dots | S__-m__w(<text-literal>.(<text>).(<int>)) do
remark: note do "open S__-m__w(1)<byte 20>do $$ <char E9>

# ---- Errors

error:
  2 | S__-m__w(i__no) do
  1 | i__no$1 do
  1 | m__no() do
  1 | S__-m__w(i__no) do
    | $i__no do
  1 | S__-m__w("x" | "y") do
  1 | S__-m__no("x") do
  1 conditions | if(0)
               |   $i__no do
               | do
               | S__-m__w(i__no) do
  1 booleans : <int-name>$yes<byte 20>do <num-name>$no<byte 20>do
  1 numbers | <num-name>$"1" do
  1 numbers queues | <queue-name>$0,5 do
  1 queues | S__-m__w(<queue-name>) do
  1 trees | S__-m__w(<tree-name>) do
  1 trees | <tree-name>$1 do
  1 | <fished>$1 do
  2 queues | $q__no do
           | <empty-queue-use> do
  3 members | <need word>s__w-f__i(<outside>) do
  1 constructors | $S__no do
                 | S__no$S(1 | 2) do
  1 large-numbers numbers | <num-name>$1<digit 310> do
  2 methods | $m__no(i__p)
            |   S__-m__w(i__p) do
            | do
            | m__no(1 | 2) do
  2 scopes | $m__no(i__p)
           |   $_i_no do
           | do
           | m__no(1) do
           | S__-m__w(<out-of-scope>) do
  2 functions | $f__no()
              |   __mr(<int>) do
              | do
              | f__no() do
  1 functions | $f__no()
              |   S__-m__w(1) do
              | do
              | S__-m__w(f__no()) do
  1 functions | $f__no do
              | f__no(1) do
  3 types | w$
          |   $i__x do
          | do
          | $w__a do
          | <type-misuse> do
  1 types | $z__no do
  1 math | <need take-dv>f__dv(1,0 | 0,0) do
  1 math | <need take-rm>f__rm(1,0 | 0,0) do
  1 math | $f__no$math do
  2 strmod | <need take-ti>f__ti(<not-an-integer>) do
  1 strmod | <need take-tn>f__tn(<not-a-number>) do
empty-queue-use: q__no-f__p() <int-name>$q__no
outside: 99 -99 18446744073709551616
out-of-scope: _i_no i__p
type-misuse: w__a$1 S__-m__w(w__a) S__-m__w(w__a-i__y) w__a$w__a.1
not-an-integer: "" "x" "1x" "1,5" "1_0" "0x1"
not-a-number: "" "x" "1,5x" "nan" "1,2,3"

syntax-error:
  5 | $<bad-name> do
  5 | S__-m__w(<bad-literal>) do
  1 | S__-m__w("x) do
  1 | S__-m__w("x') do
  1 | S__-m__w(1 do
  1 | S__-m__w(1)
  1 | do
  1 |   S__-m__w(1) do
  1 | <fished>$S__-m__w(1) do
  2 conditions | if(1)
               | <bad-indent>S__-m__w(1) do
               | do
  1 conditions | if(1)
               |   S__-m__w(1) do
  1 types | $m__no()
          |   p$
          |     $i__x do
          |   do
          | do
bad-name: i_a ia i___a i_a_b_ __1 __ i__abcdef abc 1__a
bad-literal: 01 -01 00 01,5 1,50 1, ,5 0,00 +1 --1 Yes true
bad-indent: <byte 09> <byte 20> <byte 20><byte 09> <byte 09><byte 20><byte 09><byte 20> <byte 20><byte 20>
)grammar";

} // namespace esokit::sahutorepol
