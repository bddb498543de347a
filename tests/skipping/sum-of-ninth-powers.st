\ The sum of the ninth powers below X.
e X
t X
e Z
row n
 ^ n 9 a
 + Z a Z
" row X
p Z
