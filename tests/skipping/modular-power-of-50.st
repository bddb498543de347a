\ Multiplies by 50 modulo Y, X times, in both orders.
e X
t X
e Y
t Y
e Z
i Z
round
 * Z 50 Z
 * 50 Z Z
 % Z Y Z
' round X
p Z
