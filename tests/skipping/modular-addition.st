\ Adds 10^9 + 7 modulo Y, X times.
e X
t X
e Y
t Y
e Z
e step
t step
round
 + Z step Z
 % Z Y Z
' round X
p Z
