f a b
 p a
e x
f x
