f
 e x
f
 e y
