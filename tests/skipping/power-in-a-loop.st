\ Adds Y to the 25th, worked out anew, X times.
e X
t X
e Y
t Y
e Z
round
 ^ Y 25 a
 + Z a Z
' round X
p Z
