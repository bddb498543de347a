\ The $htriped library: constants, control and arithmetic, all in plain Shtriped.
\ Its design, the names and what each does, is by Helka Homba (HelkaHomba), the author of Shtriped.
\ The definitions are esokit's own, but `=` and the built-ins as values can hardly be written in another way.
\
\ Two idioms recur. A function returns the value of its last line that succeeded, so `d x` means "stop here if x is
\ zero", and the line above it is the answer. And `h x` as a last line returns x.
\ Nothing here reads the constants or the spare variables, so a program may change them.
\ The line above each function is the description that editors show.

\ Values and choice

\ Gives x, an integer or a function.
= x
 h x

\ Does nothing, and gives 0.
`
 e nothing

\ Gives y if x is positive, else z. Both may be functions.
? x y z
 overrule
  d x
  = y z
 overrule
 h z

\ The built-ins as values

\ Prints x as a string, like `s`, but can be passed.
_s x
 s x
\ Gives an integer read from a line, like `t`, but can be passed.
_t x
 t x
\ Gives a string read from a line, like `r`, but can be passed.
_r x
 r x
\ Gives x + 1.
_i x
 i x
\ Prints x as an integer, like `p`, but can be passed.
_p x
 p x
\ Gives x - 1, or 0 if x is 0.
_d x
 d x

\ Loops

\ Calls f x times, and gives 0.
' f x
 again
  d x
  f
  again
 again

\ Calls `f n` for each n from 0 to x - 1, and gives x.
" f x
 count n left
  d left
  f n
  i n
  count n left
 e zero
 count zero x
 h x

\ Calls g for as long as f gives a positive value, and gives 0.
@ f g
 e holds
 f holds
 e zero
 d holds
 g
 @ f g

\ Logic

\ Gives 1 if x is positive, else 0.
: x
 d x
 e one
 i one

\ Gives 1 if x is 0, else 0.
! x
 e answer
 i answer
 d x
 d answer

\ Gives y if x is positive, else 0.
& x y
 d x
 h y

\ Gives x if it is positive, else y.
| x y
 h y
 d x
 i x

\ Comparison

\ Gives 1 if x is less than y, else 0.
< x y
 d y
 e one
 i one
 d x
 < x y

\ Gives 1 if x is greater than y, else 0.
> x y
 d x
 e one
 i one
 d y
 > x y

\ Gives 1 if x is at most y, else 0.
{ x y
 i y
 < x y

\ Gives 1 if x is at least y, else 0.
} x y
 i x
 < y x

\ Gives 1 if x equals y, else 0.
~ x y
 - x y x
 ! x

\ Gives 1 if x differs from y, else 0.
# x y
 - x y x
 : x

\ Gives the smaller of x and y.
( x y
 e exceeds
 < y x exceeds
 h x
 d exceeds
 h y

\ Gives the larger of x and y.
) x y
 e lags
 < x y lags
 h x
 d lags
 h y

\ Arithmetic

\ Gives x plus y.
+ x y
 = x
 d y
 i x
 + x y

\ Gives the absolute difference of x and y.
- x y
 = y
 d x
 i x
 d y
 d x
 - x y

\ Gives x times y.
* x y
 add product x y
  = product
  d y
  + product x product
  add product x y
 e zero
 add zero x y

\ Gives x divided by y, rounded down, or 0 if y is 0.
/ x y
 \ Gives x - y, or 0 if that would be negative.
 take x y
  = x
  d y
  e zero
  d x
  take x y
 \ `rest` is one more than what is left, so it reaches 0 just when y no longer fits.
 count quotient rest y
  take rest y rest
  = quotient
  d rest
  i rest
  i quotient
  count quotient rest y
 e zero
 d y
 i y
 i x
 count zero x y

\ Gives the remainder of x divided by y, or 0 if y is 0.
% x y
 e whole
 d y
 i y
 / x y whole
 * y whole whole
 - x whole

\ Gives x to the power y. 0 to the 0 is 1.
^ x y
 \ By squaring, so the rounds follow the digits of y.
 e two
 i two
 i two
 e power
 i power
 multiply
  * power x power
 round
  e odd
  % y two odd
  ' multiply odd
  / y two y
  d y
  i y
  * x x x
  round
 round
 h power

\ Gives the number of digits of x in base y: x if y is 1, and 0 if y is 0.
$ x y
 \ Base 1 is a tally, and base 0 has no digits.
 tally
  * x y
 positional
  e digits
  more
   = x
  drop
   / x y x
   i digits
  drop
  @ more drop
  = digits
 e method
 _d y method
 ? method positional tally method
 method

\ Printing

\ Prints a newline, and gives 0.
;
 e code
 i code
 i code
 s code
 e zero

\ Prints a space, and gives 0.
_
 e code
 i code
 i code
 i code
 + code code code
 s code
 e zero

\ Prints ` -> `, and gives 0.
->
 e six
 i six
 i six
 i six
 + six six six
 \ `-` is 19 and `>` is 36.
 e greater
 * six six greater
 e minus
 + six six minus
 + minus six minus
 i minus
 _
 s minus
 s greater
 _

\ Prints x as an integer and a newline, and gives x.
. x
 p x
 ;
 h x

\ Prints x as a string and a newline, and gives x.
, x
 s x
 ;
 h x

\ Tables of a function's values

\ Prints `u -> f(u)` for each u from 0 to x + 1, and gives x + 1.
T1 f x
 row u
  p u
  ->
  e value
  f u value
  . value
 i x
 i x
 " row x
 d x

\ Prints `u v -> f(u, v)` for all values from 0 to x, and gives x.
T2 f x
 e side
 _i x side
 \ The digits of a row's number, in base `side`, are its arguments.
 row number
  e u
  / number side u
  e v
  % number side v
  p u
  _
  p v
  ->
  f u v number
  . number
  e gaps
  ~ v x gaps
  ' ; gaps
 e rows
 * side side rows
 " row rows
 = x

\ Prints `u v w -> f(u, v, w)` for all values from 0 to x, and gives x.
T3 f x
 e side
 _i x side
 e square
 * side side square
 row number
  e u
  / number square u
  % number square number
  e v
  / number side v
  e w
  % number side w
  p u
  _
  p v
  _
  p w
  ->
  f u v w number
  . number
  \ An empty line when w has run out, and another if v has too.
  ~ w x w
  ~ v x v
  & w v v
  e gaps
  + v w gaps
  ' ; gaps
 e rows
 * square side rows
 " row rows
 = x

\ Spare variables, which start at 0

e a
e b
e c
e j
e k
e n
e u
e v
e w
e x
e y
e z

\ The constants 0 to 99, and 00 for 100

e 0
e 1
_i 0 1
e 2
_i 1 2
e 3
_i 2 3
e 4
_i 3 4
e 5
_i 4 5
e 6
_i 5 6
e 7
_i 6 7
e 8
_i 7 8
e 9
_i 8 9
e 10
_i 9 10
e 11
_i 10 11
e 12
_i 11 12
e 13
_i 12 13
e 14
_i 13 14
e 15
_i 14 15
e 16
_i 15 16
e 17
_i 16 17
e 18
_i 17 18
e 19
_i 18 19
e 20
_i 19 20
e 21
_i 20 21
e 22
_i 21 22
e 23
_i 22 23
e 24
_i 23 24
e 25
_i 24 25
e 26
_i 25 26
e 27
_i 26 27
e 28
_i 27 28
e 29
_i 28 29
e 30
_i 29 30
e 31
_i 30 31
e 32
_i 31 32
e 33
_i 32 33
e 34
_i 33 34
e 35
_i 34 35
e 36
_i 35 36
e 37
_i 36 37
e 38
_i 37 38
e 39
_i 38 39
e 40
_i 39 40
e 41
_i 40 41
e 42
_i 41 42
e 43
_i 42 43
e 44
_i 43 44
e 45
_i 44 45
e 46
_i 45 46
e 47
_i 46 47
e 48
_i 47 48
e 49
_i 48 49
e 50
_i 49 50
e 51
_i 50 51
e 52
_i 51 52
e 53
_i 52 53
e 54
_i 53 54
e 55
_i 54 55
e 56
_i 55 56
e 57
_i 56 57
e 58
_i 57 58
e 59
_i 58 59
e 60
_i 59 60
e 61
_i 60 61
e 62
_i 61 62
e 63
_i 62 63
e 64
_i 63 64
e 65
_i 64 65
e 66
_i 65 66
e 67
_i 66 67
e 68
_i 67 68
e 69
_i 68 69
e 70
_i 69 70
e 71
_i 70 71
e 72
_i 71 72
e 73
_i 72 73
e 74
_i 73 74
e 75
_i 74 75
e 76
_i 75 76
e 77
_i 76 77
e 78
_i 77 78
e 79
_i 78 79
e 80
_i 79 80
e 81
_i 80 81
e 82
_i 81 82
e 83
_i 82 83
e 84
_i 83 84
e 85
_i 84 85
e 86
_i 85 86
e 87
_i 86 87
e 88
_i 87 88
e 89
_i 88 89
e 90
_i 89 90
e 91
_i 90 91
e 92
_i 91 92
e 93
_i 92 93
e 94
_i 93 94
e 95
_i 94 95
e 96
_i 95 96
e 97
_i 96 97
e 98
_i 97 98
e 99
_i 98 99
e 00
_i 99 00
