\ Multiplies by 3 modulo Y, X times. The values cycle.
e X
t X
e Y
t Y
e Z
i Z
round
 * Z 3 Z
 % Z Y Z
' round X
p Z
