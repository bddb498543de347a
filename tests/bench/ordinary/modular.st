\ Counts the numbers just above 10^15 that pass Fermat's test. Each product is too large for a machine word.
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

e first
e fifteen
+ 10 5 fifteen
^ 10 fifteen first
e passed
test n
 + n first n
 e below
 _d n below
 e rest
 power 2 below n rest
 ~ rest 1 rest
 + passed rest passed
e count
^ 10 4 count
" test count
. passed
