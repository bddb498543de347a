\ The sum of n * (n + 1) / 2 for n below X, by the formula.
e X
t X
e Z
row n
 _i n a
 * n a a
 / a 2 a
 + Z a Z
" row X
p Z
