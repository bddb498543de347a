#pragma once

#include <string_view>

// Programs that only this machine finds hard. The format is in common/generator/grammar.hpp.
namespace esokit::sts {

// For speculation: small functions and the library's intrinsics, called again and again while their names are hidden,
// rebound and overwritten, with arguments that share cells, and now and then a value that stops the program.
constexpr std::string_view speculation_grammar = R"grammar(
program:
  1 | import stdlib.sts
    | global a 1; global b 5; global c -2.5; global s text; global t x; global old-get $hashmap-get
    | global v (array 1 2 (copy 3) $a); global g (array (array 1 2) $v (array 4 5 6))
    | global m (hashmap x 1 y $b k 3); global n (hashmap y 7 x 8); global u (array $m $n (copy $m))
    | function first x y {pass $x}; function at list i {get $list $i}; function free {pass $a}
    | function swap x y {local r $x; set $x $y; set $y $r}
    | <function 2-4 lines>
    | <work>
    | print $a $b $c $s $t (stdlib-get-error) (string-value-print (array $v $g $m $n $u))
work:
  1 | local i 0
    | loop (< $i 4) {
    |   <statement 2-6 lines>
    |   ++ $i
    | }
  2 | function work i <hider> {
    |   <statement 2-6 lines>
    | }
    | work 0 $<H=callee>; work 1 $<H>; <change>
    | work 2 $<callee>; work 3 $<H>
hider: h h h first
callee: first
function:
  6 | <F:=name>function <F> <P=parameter> <Q=parameter> {<begin><add variable P><add variable Q>
    |   <own-statement 0-3 lines>
    |   <result><end>
    | }
    | <add callee F>
  1 | <F:=name>function <F> x y {
    |   <statement>
    |   <result>
    | }
    | <add callee F>
name: f<serial>
parameter: x y x y a b
variable: a b c
local-name: r r q a
own-statement:
  5 | local <L=local-name> <number><add variable L>
  1 | local <local-name> <value>
  3 | set $<variable> <number>
  1 | ++ $<variable>
  1 | <callee> <place> <number>
  1 | swap <place> <place>
  1 | set $t <value>
  1 | if (== $i 2) {set $<overwritten> $first}
  1 | <update> $<variable> <number>
  4 | if <test> {<branch>}
  2 | if <test> {<branch>}
    | elseif <test> {<branch>}
    | else {<branch>}
branch:
  3 | set $<variable> <number>
  1 | -- $<variable>
  1 | local <L=local-name> <number>; set $<variable> $<L>
result:
  4 | <action>
  4 | pass $<variable>
  1 | pass <number>
  1 | get $v <index>
  1 | copy $<variable>
  2 | <effect>
effect:
  1 | set <place> <number>
  1 | ++ <place>
  1 | <update> <place> <number>
  1 | local r <number>
  1 | insert $v <last> <number>
  1 | hashmap-set <map> <key> <number>

number:
  60 | $<variable>
  40 : 0 1 2 -3 0.5 7
  15 | <element>
  70 | (<action>)
  1 | <odd>
odd: $s $t $v $nil $true $missing (/<byte 20>0<byte 20>0) (const<byte 20>$c) () "-" (hashmap-get<byte 20>$n<byte 20>z) <round> <round> <round>
round: (+<byte 20>$i<byte 20>0)
element:
  3 | (get <list> <index>)
  1 | (at <list> <index>)
list: $v $v (get<byte 20>$g<byte 20>0) (at<byte 20>$g<byte 20>1)
index: 0 1 1.5 -0 (&<byte 20>$b<byte 20>1)
action:
  8 | <operator> <number> <number>
  1 | <operator> <number> <number> <number>
  2 | <rare-operator> <number> <number>
  2 | <unary> <number>
  3 | <relation> <number> <number>
  2 | <relation> <value> <value>
  1 | <connective> <test> <test>
  1 | <measure> <value>
  1 | char $s <index>
  8 | <callee> <number> <number>
  2 | <callee> <place> <place>
  1 | call $<callee> <number> <number>
  1 | free
  3 | hashmap-get <map> <known-key>
  1 | hashmap-exists <map> <key>
  3 | expr <infix>
operator: + - *
rare-operator: % / ** & | ^ << >>
unary: - + ! ~ floor fabs copy pass
relation: == == != < <= > >=
connective: && ||
measure: sizeof typeof !
update: += += -= *= %=
infix:
  3 | <number> <infix-operator> <number>
  2 | <number> <infix-operator> <infix>
  1 | <prefix> <infix>
  1 | "(" <infix> ")" <infix-operator> <number>
infix-operator: + - * + - * % ** < >= == != && || & | <<
prefix: - + ! ~
value:
  4 | <number>
  4 : $s $t x e "" text $nil $true $v $m (get<byte 20>$s<byte 20>0) (asc<byte 20>101) (asc<byte 20>200)
  1 | (first <value> <value>)
  1 | (hashmap-get <map> <key>)
test:
  3 | (<relation> <number> <number>)
  2 | (<relation> <value> <value>)
  1 | <value>
  1 | (! <test>)
map: $m $n $m $n (get<byte 20>$u<byte 20>(%<byte 20>$i<byte 20>3))
known-key: x y x y (string<byte 20>x)
key: x y k z w $t $i
place:
  4 | $<variable>
  2 | <element>
  1 | (<callee> $<variable> <number>)
  1 | (first $<variable> 0)

statement:
  5 | print <number> <value>
  4 | set <place> <number>
  2 | ++ <place>
  3 | <update> <place> <number>
  2 | local <variable> <number>
  1 | global a <number>
  1 | print (++ (<effect>)) (+ 1 (<effect>))
  1 | set $t <value>
  2 | insert $v <last> <number>
  1 | insert $v 2 <number>; remove $v (- (sizeof $v) 1)
  3 | hashmap-set <map> <key> <number>
  1 | <rare-map-action>
  3 | <callee> <place> <number>
  1 | swap <place> <place>
  1 | swap (get $g 0) $v
  3 | if <test> {<statement>}
  1 | if <test> {print 1}; elseif <test> {print 2}; else {print 3}
  2 | if (== $i <1-2>) {<change>}
last: 99 (sizeof<byte 20>$v) 1
rare-map-action:
  1 | hashmap-replace <map> <key> <number>
  1 | hashmap-remove <map> k
  1 | set $n $m
  1 | set (get $u 2) (hashmap y <number> x <number>)
  1 | set (get (get <map> 0) 2) <number>
  1 | print (string-value-print (hashmap-keys <map>))
change:
  3 | function <callee> x y {print changed; pass $y}
  2 | set $<callee> (function $nil y x {- $x $y})
  1 | global <callee> (function $nil x {+ $x (sizeof $...)})
  1 | function hashmap-get map key {print $key; old-get $map $key}
  1 | set $hashmap-exists $first
  1 | function <intrinsic> x {print own; pass 2}
  1 | global += $*=
  1 | eval "function free {pass $b}"
overwritten: swap swap at += <callee>
intrinsic: expr += hashmap-set
)grammar";

// For loops and recursion in inlined functions: names that one round or one level leaves for the next, functions that
// call each other, and a value that goes wrong deep down.
constexpr std::string_view recursion_grammar = R"grammar(
program:
  1 | import stdlib.sts
    | global a 1; global b 5; global q 2; global v (array 1 2 3 4); global m (hashmap x 1 y 2)
    | global tree (array (array (array) (array (array) (array))) (array))
    | function leaves node {local r 1; if (sizeof $node) {set $r (+ (leaves (get $node 0)) (leaves (get $node 1)))}; pass $r}
    | function helper x y {<begin><X:=ex><add variable X><body><end>
    | }
    | function f n <P=parameter> {<begin><add variable P><recursive-body><end>
    | }
    | function g n <P=parameter> {<begin><add variable P><recursive-body><end>
    | }
    | function main i <hider> {
    |   <use 1-4 lines>
    | }
    | main 0 3 4; main 1 3; <change>
    | main 2 3 5; main 3 3
    | print $a $b $q (stdlib-get-error) (string-value-print $v)
ex: x
hider: h h h a q
parameter: x x x a
variable: a b
use:
  4 | print (<recursive> <0-5> <number>)
  2 | set $b (+ (<recursive> <0-4> $b) (helper <number> <number>))
  2 | if (> (<recursive> $i <number>) 2) {print more}
  1 | print (++ (<recursive> <0-3> $a)) $a
  2 | print (helper <number> <number>); helper $a (get $v 1)
  1 | print (sizeof $...) (+ 1 (helper (sizeof $...) (leaves $tree)))
change:
  3 | pass 0
  1 | function helper x y {print changed; pass $y}
  1 | function g n x {- $x $n}
  1 | set (get $v 2) <odd>
  1 | set (get (get $tree 0) 1) <odd>
recursive: f f g
body:
  1 | local r <number>; <statement>; <statement>; <result>
recursive-body:
  6 | local r <number>; if (> $n 0) {<descent>}; <statement>; <result>
  3 | local r <number>; <statement>; if (< $n 1) {<simple>}; else {<descent>; <statement>}; <result>
  1 | || (< $n 1) (<call>)
  1 | local r 0; local k 0; loop (< $k $n) {+= $r (<recursive> $k <number>); ++ $k}; pass $r
descent:
  3 | set $r (<call>)
  3 | set $r (<operator> (<call>) (<call>))
  2 | set $r (<operator> <number> (<call>))
  1 | set $r (<recursive> (- $n 1) (<call>))
  1 | set $r (helper (<call>) $r)
  2 | local <L=local-name> <number>; set $r (+ (<call>) $<L>)
call: <recursive><byte 20>(-<byte 20>$n<byte 20><1-2>)<byte 20><number>
local-name: t t t t q a
statement:
  4 | <simple>
  1 | if (<relation> <number> <number>) {<simple>}
  3 | <K:=counter>local <K> 0; loop (< $<K> <0-3>) {++ $<K>; <round>}
counter: k<serial>
round:
  3 | <simple>
  1 | <statement>
  1 | += $r $q; local <L=local-name> (+ $r 1); -= $r $<L>
simple:
  20 | set $r (<operator> $r <number>)
  8 | ++ $r
  2 | local <local-name> <number>
  1 | ++ $<variable>
result:
  4 | pass $r
  2 | <operator> $r <number>
  1 | pass $<variable>
number:
  90 | $<variable>
  10 : $q
  90 : 0 1 2 -3 0.5 7
  20 | (get $v <0-3>)
  10 | (hashmap-get $m x)
  50 | (<operator> <number> <number>)
  10 | (<bits> (<bits> <number> <number>) <number> <number>)
  1 | <odd>
odd: text $nil $missing (/<byte 20>0<byte 20>0) 1e300 (array)
operator: + + - *
bits: & ^ <byte 7C> <byte 3C><byte 3C> >>
relation: == < >=
)grammar";

// For hashmaps that are reached by key alone: keys of every type, keys whose cells change, and shallow copies that are
// added to, stored back or given up. Only now and then is one read as an array.
constexpr std::string_view table_grammar = R"grammar(
program:
  1 | import stdlib.sts
    | global seed <1-999>
    | function any limit {set $seed (% (* $seed 16807) 2147483647); % $seed $limit}
    | function show value {print (string-value-print $value)}
    | global m <fresh-map>; global n <fresh-map>; global box (hashmap (string in) <fresh-map>)
    | global x 1; global k (string 3); global w (string w 1)
    | local i 0
    | loop (< $i <3-30>) {
    |   <statement 2-8 lines>
    |   ++ $i
    | }
    | print $x $k $w (stdlib-get-error); show (array $m $n $box)
fresh-map: (hashmap) (hashmap) (hashmap<byte 20>"1"<byte 20>1<byte 20>"2"<byte 20>2) (hashmap<byte 20>p<byte 20>1) (hashmap<byte 20>"4"<byte 20>1<byte 20>"4"<byte 20>2)
map: $m $m $n
statement:
  24 | <M:=map><edit>
  4 | local inner (hashmap-get $box in); <M:=inner><addition>; <edit>; hashmap-set $box in $inner; local inner 0
  4 | call (function $nil {local inner <map>; <M:=inner><addition>; <addition>; <lookup>})
  1 | if (== (any 9) 0) {set <map> <map>}
  1 | if (== (any 9) 0) {set <map> <fresh-map>}
  1 | if (== (any 20) 0) {show <map>}
  2 | set $k (string (any 12)); ++ $x
  2 | local w (string w (any 12))
inner: $inner
key:
  24 | (any 12)
  4 | (any 200)
  4 | $i
  6 | (string (any 12))
  2 : $k $w
  1 : -0 0.5 -3 1e15 1e300 "007" "-3" "" p (/<byte 20>0<byte 20>0) $nil $true liquid costarring
item: 1 (any<byte 20>9) (any<byte 20>9) $x (copy<byte 20>$i)
addition:
  1 | hashmap-set <M> <key> <item>
lookup:
  1 | print (hashmap-get <M> <key>) (hashmap-exists <M> <key>) (sizeof <M>)
edit:
  8 | <addition>
  6 | <lookup>
  4 | print (hashmap-remove <M> <key>)
  4 | local key <key>; if (hashmap-exists <M> $key) {hashmap-set <M> $key (<operator> (hashmap-get <M> $key) 2)}; else {hashmap-set <M> $key 1}
  2 | hashmap-replace <M> <key> <item>
  1 | local j 0; loop (< $j 90) {hashmap-set <M> $j 0; ++ $j}; loop (> $j 2) {hashmap-remove <M> (-- $j)}
  1 | show (hashmap-values <M>)
  1 | if (&& (sizeof <M>) (== (any 4) 0)) {set (get (hashmap-keys <M>) 0) <key>}
operator: + + - %
)grammar";

// For the store: long lists, large hashmaps, records and long strings, copied, changed a little, stored back or given
// up, and read through every copy.
constexpr std::string_view sharing_grammar = R"grammar(
program:
  1 | import stdlib.sts
    | global seed <1-999>
    | function any limit {set $seed (% (* $seed 16807) 2147483647); % $seed $limit}
    | function numbers size {local made (array); loop (< (sizeof $made) $size) {insert $made 99 (any 50)}; pass $made}
    | function table size {local made (hashmap); loop (< (sizeof $made) $size) {hashmap-set $made (any 40) (any 9)}; pass $made}
    | function show value {print (string-value-print $value)}
    | global a (numbers <14-30>); global b $a; global c (numbers 20); global x 1; global y 2
    | global m (table <7-30>); global n $m; global o (hashmap p 1 q $x)
    | global s (string-combine (numbers <35-60>) ,); global t $s; global u abc
    | global box (hashmap list $c map (table 20) text (copy $s)); global shelf (array)
    | local i 0
    | loop (< $i <3-12>) {
    |   <statement 3-9 lines>
    |   ++ $i
    | }
    | show (array <list> <map> $x $y $a $b $c $m $n $o $s $t $u $box $shelf)
statement:
  5 | <L:=list><list-edit>
  5 | <M:=map><map-edit>
  3 | <T:=text>set <text> <text-edit>
  3 | set <list> <list>
  3 | set <map> <map>
  1 | set <text> <text>
  2 | local <B=list-name> (hashmap-get $box list); <L:=recalled><list-edit>; hashmap-set $box list <L>
  2 | local <B=map-name> (hashmap-get $box map); <M:=recalled><map-edit>; hashmap-set $box map <M>
  1 | <T:=boxed-text>hashmap-set $box text <text-edit>
  2 | call (function $nil {local trial <list>; <L:=trial><list-edit>; <list-edit>; <list-edit>; print (get <L> 3)})
  2 | call (function $nil {local trial <map>; <M:=trial><map-edit>; <map-edit>; print (hashmap-get <M> 3)})
  1 | local kept <whole>; insert $shelf 0 $kept
  1 | if (sizeof $shelf) {remove $shelf (any (sizeof $shelf))}
  1 | set <map> <fresh-map>
  2 | if (== (any 3) 0) {<statement>}
  1 | if (== (any 4) 0) {show <whole>}
  1 | ++ $x; set $y (any 9)
  1 | print (sizeof <whole>) (== <text> <text>) (string-hash <text>)
list-name: a b c
map-name: m n o
list: $<list-name>
map: $<map-name>
text: $s $t $u
whole: <list> <map> <text>
recalled: $<B>
trial: $trial
boxed-text: (hashmap-get<byte 20>$box<byte 20>text)
fresh-map:
  2 | (hashmap p <item> q <item>)
  1 | (hashmap q <item> q <item> r 1)
  1 | (hashmap)
  2 | (copy <map>)
item: (any<byte 20>50) (any<byte 20>50) $x $y 7 (array<byte 20>1)
list-place:
  2 : 0 (-<byte 20>(sizeof<byte 20><L>)<byte 20>1)
  1 | (any (sizeof <L>))
list-edit:
  4 | insert <L> (sizeof <L>) <item>
  2 | insert <L> <list-place> <item>
  4 | if (> (sizeof <L>) 5) {remove <L> <list-place>}
  2 | replace <L> <list-place> <item>
  2 | set (get <L> <list-place>) (any 50)
  1 | print (get <L> <list-place>)
  1 | insert <L> 99 (get <list> 0)
  1 | local inner <list>; insert <L> 99 $inner; print (get $inner 1); remove <L> (- (sizeof <L>) 1)
key: (any<byte 20>40) (any<byte 20>40) (any<byte 20>40) p q r
map-edit:
  5 | hashmap-set <M> <key> <item>
  5 | print (hashmap-remove <M> <key>)
  2 | hashmap-remove <M> <key>; hashmap-remove <M> <key>; hashmap-remove <M> <key>; hashmap-remove <M> <key>
  2 | hashmap-replace <M> <key> <item>
  3 | print (hashmap-get <M> <key>) (hashmap-exists <M> <key>)
  3 | if (sizeof <M>) {<row-edit>}
row:
  1 | 0
  1 | (any (sizeof <M>))
row-edit:
  3 | hashmap-remove <M> (get (get <M> <row>) 1)
  2 | remove <M> <row>
  1 | insert <M> 99 (get <M> <row>)
  1 | insert <M> <row> (array (string-hash z) z 1)
  1 | set (get (get <M> <row>) 2) (any 9)
  1 | set (get (get <M> <row>) 1) (string (any 40)); hashmap-update <M>
  1 | local held (get <M> <row>); hashmap-replace <M> (get $held 1) <item>; show $held
text-edit:
  2 | (string <T> (any 99))
  2 | (string (any 99) <T>)
  1 | (string "[" <T> "]")
  1 | (string-range (string <text> <T> <text>) 1 (+ 1 (any 3) (sizeof <T>)))
  2 | (string-remove (string x <T>) 0)
  2 | (string-range (string <T> (any 9) x) 0 (sizeof <T>))
  2 | (string-insert (string-remove <T> <text-end>) <text-end> (any 9))
  2 | (string (string-remove <T> <text-end>) (string-range abcd 0 (any 2)))
text-end: 0 (-<byte 20>(sizeof<byte 20><T>)<byte 20>1) 1
)grammar";

} // namespace esokit::sts
