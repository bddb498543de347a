\ Divides the same two numbers X times.
e X
t X
e Y
t Y
e Z
round
 / X Y a
 + Z a Z
' round X
p Z
