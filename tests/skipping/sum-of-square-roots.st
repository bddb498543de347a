\ The sum of the square roots of the numbers below X.
e X
t X
e Z
root n
 e guess
 fits
  e square
  * guess guess square
  { square n
 up
  i guess
 @ fits up
 d guess
row n
 root n n
 + Z n Z
" row X
p Z
