\ The same, with the power by repeated multiplication.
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
mul x y
 e product
 more
  add product x product
 times more y
 h product
e n
t n
round
 e power
 i power
 raise
  mul power Y power
 times raise n
 add Z power Z
times round X
p Z
