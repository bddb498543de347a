\ Two wrapping counters side by side, each with a long period.
e X
t X
e Z
times f n
 d n
 f
 times f n
id x
 h x
not x
 e one
 i one
 d x
 d one
when c f
 d c
 f
e a
e b
e A
e B
t A
t B
reset-a
 id A a
 i Z
tick-a
 e empty
 not a empty
 when empty reset-a
 d a
reset-b
 id B b
 i Z
tick-b
 e empty
 not b empty
 when empty reset-b
 d b
round
 tick-a
 tick-b
times round X
p Z
