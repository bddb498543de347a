e x
f
 g
  i x
 g
f
p x
