next x
 i x
e a
e b
next a b
p a
p b
next b b
p b
