\ Adds the number of digits of Y, X times.
e X
t X
e Y
t Y
e Z
round
 $ Y 10 a
 + Z a Z
' round X
p Z
