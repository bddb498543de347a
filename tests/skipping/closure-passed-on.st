\ Each round makes the closure that the next one calls.
e X
t X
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
loop f n
 f
 d n
 next
  add Z n Z
 loop next n
first
 i Z
loop first X
p Z
