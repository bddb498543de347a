\ Two counters of one kind, each in its own scope, and an alias of the first.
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
make
 e n
 next
  i n
e a
e b
e c
make a
make b
id a c
both f g
 round
  f
  g
 times round X
both a b
both a c
a Z
p Z
