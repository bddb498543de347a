take x
 h x
e a
e b
t a
take a b
p b
