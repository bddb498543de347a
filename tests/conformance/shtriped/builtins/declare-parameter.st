f x
 e x
e y
f y
