\ A flag picks every second round.
e X
t X
e Z
times f n
 d n
 f
 times f n
not x
 e one
 i one
 d x
 d one
when c f
 d c
 f
e flag
up
 i Z
round
 when flag up
 not flag flag
times round X
p Z
