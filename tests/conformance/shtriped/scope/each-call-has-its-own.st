f n
 d n
 f n
 p n
e x
t x
f x
