\ The sum of the multiples of 3 or 5 below X.
e X
t X
e Z
row n
 % n 3 a
 % n 5 b
 & a b c
 ? c 0 n n
 + Z n Z
" row X
p Z
