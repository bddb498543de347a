\ X to the Y by repeated multiplication.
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
i Z
round
 mul Z X Z
times round Y
p Z
