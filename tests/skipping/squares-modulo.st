\ The sum of n * n modulo Y for n below X.
e X
t X
e Y
t Y
e Z
row n
 * n n n
 % n Y n
 + Z n Z
" row X
p Z
