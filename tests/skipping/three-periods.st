\ Counters of 7, 11 and 13 side by side: a period of 1001 rounds.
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
e c
e A
e B
e C
t A
t B
t C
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
reset-c
 id C c
 i Z
tick-c
 e empty
 not c empty
 when empty reset-c
 d c
round
 tick-a
 tick-b
 tick-c
times round X
p Z
