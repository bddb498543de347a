f x
 i x
 p x
e y
f y
p y
