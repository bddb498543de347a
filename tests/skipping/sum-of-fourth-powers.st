\ The sum of the fourth powers below X.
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
mul x y
 e product
 more
  add product x product
 times more y
 h product
e n
round
 e term
 mul n n term
 mul term term term
 add Z term Z
 i n
times round X
p Z
