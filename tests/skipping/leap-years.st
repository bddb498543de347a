\ Counts the leap years below X.
e X
t X
e Z
e 400
* 4 00 400
row n
 % n 4 a
 % n 00 b
 % n 400 c
 ! a a
 ! c c
 & a b a
 | a c a
 : a a
 + Z a Z
" row X
p Z
