\ The sum of n modulo Y for n below X.
e X
t X
e Y
t Y
e Z
row n
 % n Y n
 + Z n Z
" row X
p Z
