f x
 i x
e y
t y
f y
p y
