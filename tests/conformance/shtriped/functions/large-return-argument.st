next x
 i x
e a
e b
t a
next a b
p b
