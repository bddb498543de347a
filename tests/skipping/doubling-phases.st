\ A flat loop whose phases double in length: the binary digits of X.
e X
t X
e Z
times f n
 d n
 f
 times f n
id x
 h x
add x y
 up
  i x
 times up y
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
e size
i size
refill
 i Z
 id size c
 add size size size
round
 e empty
 not c empty
 when empty refill
 d c
times round X
p Z
