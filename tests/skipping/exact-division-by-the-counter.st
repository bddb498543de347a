\ Divides n * Y by n for each n up to X.
e X
t X
e Y
t Y
e Z
row n
 i n
 * n Y a
 / a n a
 + Z a Z
" row X
p Z
