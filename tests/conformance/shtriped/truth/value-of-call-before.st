e zero
one
 e x
 i x
by-call
 one
 d zero
by-definition
 g
  p zero
 d zero
by-trash x
 h x
 d zero
e v
by-call v
p v
by-trash v v
p v
by-definition v
v
