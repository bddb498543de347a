\ X modulo Y, with a comparison in every round.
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
not x
 e one
 i one
 d x
 d one
id X Z
loop
 e fits
 less Z Y fits
 not fits fits
 d fits
 sub Z Y Z
 loop
loop
p Z
