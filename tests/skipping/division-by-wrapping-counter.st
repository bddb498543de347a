\ One flat loop: a counter is refilled with Y whenever it runs out.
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
e c
reset-c
 id Y c
 i Z
tick-c
 e empty
 not c empty
 when empty reset-c
 d c
times tick-c X
p Z
