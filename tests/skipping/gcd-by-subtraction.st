\ Euclid's algorithm in its first form.
e X
t X
e Y
t Y
e Z
times f n
 d n
 f
 times f n
id x
 h x
sub x y
 down
  d x
 times down y
 h x
less x y
 d y
 e one
 i one
 d x
 less x y
pick c x y
 h y
 d c
 h x
gcd a b
 id a
 d b
 i b
 e smaller
 less a b smaller
 e low
 e high
 pick smaller a b low
 pick smaller b a high
 sub high low high
 gcd low high
gcd X Y Z
p Z
