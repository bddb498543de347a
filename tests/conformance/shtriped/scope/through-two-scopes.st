e x
i x
f
 g
  k
   p x
  k
  e x
 g
 e x
f
