one
 e x
 i x
plain
 one
stored
 e y
 one y
e x
plain x
p x
d x
stored x
p x
