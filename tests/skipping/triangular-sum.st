\ The sum of all numbers below X.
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
e n
round
 add Z n Z
 i n
times round X
p Z
