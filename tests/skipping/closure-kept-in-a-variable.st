\ Each round replaces a counter object by a new one that starts where it left off.
e X
t X
e Z
times f n
 d n
 f
 times f n
make n
 next
  i n
e counter
make Z counter
round
 counter Z
 make Z counter
times round X
counter Z
p Z
