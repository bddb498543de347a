\ Eight counters run out one after another while the loop goes on.
e X
t X
e Y
t Y
e Z
times f n
 d n
 f
 times f n
add x y
 up
  i x
 times up y
 h x
e c0
add Z Y c0
take0
 d c0
 i Z
e c1
add c0 Y c1
take1
 d c1
 i Z
e c2
add c1 Y c2
take2
 d c2
 i Z
e c3
add c2 Y c3
take3
 d c3
 i Z
e c4
add c3 Y c4
take4
 d c4
 i Z
e c5
add c4 Y c5
take5
 d c5
 i Z
e c6
add c5 Y c6
take6
 d c6
 i Z
e c7
add c6 Y c7
take7
 d c7
 i Z
round
 take0
 take1
 take2
 take3
 take4
 take5
 take6
 take7
times round X
p Z
