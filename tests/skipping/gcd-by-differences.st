\ Replaces the pair by the second and the difference, so they keep changing places.
e X
t X
e Y
t Y
e Z
gcd a b
 = a
 d b
 i b
 - a b a
 gcd b a
gcd X Y Z
p Z
