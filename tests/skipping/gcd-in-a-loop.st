\ Adds the same greatest common divisor X times.
e X
t X
e Y
t Y
e Z
gcd a b
 = a
 d b
 i b
 % a b a
 gcd b a
round
 gcd X Y c
 + Z c Z
' round X
p Z
