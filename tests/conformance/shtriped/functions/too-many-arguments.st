f
 e y
e x
f x x
