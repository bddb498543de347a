\ The sum of n * n * n / 2 for n below X.
e X
t X
e Z
row n
 ^ n 3 a
 / a 2 a
 + Z a Z
" row X
p Z
