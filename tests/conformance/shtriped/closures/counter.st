make
 e n
 next
  i n
e a
e b
e x
make a
make b
a
a
b x
p x
a x
p x
