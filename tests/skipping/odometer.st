\ Three wheels of Y places each, in one flat loop. Counts the turns of the last.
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
reset-c
 id Y c
 i Z
tick-c
 e empty
 not c empty
 when empty reset-c
 d c
reset-b
 id Y b
 tick-c
tick-b
 e empty
 not b empty
 when empty reset-b
 d b
reset-a
 id Y a
 tick-b
tick-a
 e empty
 not a empty
 when empty reset-a
 d a
times tick-a X
p Z
