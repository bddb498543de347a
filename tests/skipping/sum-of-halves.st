\ The inner count is half of the outer counter.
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
half x
 e q
 count
  d x
  d x
  i q
  count
 count
 h q
e n
round
 e part
 half n part
 add Z part Z
 i n
times round X
p Z
