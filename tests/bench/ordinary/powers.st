\ Counts the numbers below 300,000 that pass Fermat's test, and of those the ones with an even or a large digit sum.
power base exponent modulus
 e result
 i result
 more
  = exponent
 multiply
  * result base result
  % result modulus result
 round
  e odd
  % exponent 2 odd
  ' multiply odd
  * base base base
  % base modulus base
  / exponent 2 exponent
 @ more round
 h result

digit-sum n
 e sum
 more
  > n 0
 take
  e digit
  % n 10 digit
  + sum digit sum
  / n 10 n
 @ more take
 h sum

e passed
e chosen
e largest
test n
 + n 3 n
 e below
 _d n below
 e rest
 power 2 below n rest
 e passes
 ~ rest 1 passes
 + passed passes passed
 e sum
 digit-sum n sum
 ) largest sum largest
 e even
 % sum 2 even
 ! even even
 e large
 } sum 30 large
 | even large even
 & passes even passes
 + chosen passes chosen
e limit
^ 10 5 limit
* 3 limit limit
- limit 3 limit
" test limit
. passed
. chosen
. largest
