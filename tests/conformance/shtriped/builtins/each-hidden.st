e x
p y
 i x
s y
 i x
r y
 i x
f
 g
  p x
  s x
  r x
 g
 e p
 e s
 e r
f
h p
p x
