\ Makes two counters, then calls the first twice and the second once.
e n

make
 e n
 count
  i n
  p n

e first
e second
make first
make second
first
first
second
