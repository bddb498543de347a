\ Fibonacci number X, modulo Y.
e X
t X
e Y
t Y
e Z
i b
round
 + Z b c
 = b Z
 % c Y b
' round X
p Z
