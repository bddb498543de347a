\ A flat loop whose phases last 1, 2, 3, ... rounds. Counts the phases.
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
e c
refill
 i Z
 id Z c
round
 e empty
 not c empty
 when empty refill
 d c
times round X
p Z
