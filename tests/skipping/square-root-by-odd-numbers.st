\ Takes 1, 3, 5, ... from X while they fit.
e X
t X
e Z
times f n
 d n
 f
 times f n
sub x y
 down
  d x
 times down y
 h x
e odd
i odd
i X
loop
 sub X odd X
 d X
 i X
 i odd
 i odd
 i Z
 loop
loop
p Z
