e x
f
 g
  k
   i x
  k
 g
m
 n
  i x
f
m
p x
