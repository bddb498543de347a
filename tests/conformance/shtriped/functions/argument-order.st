f a b
 p b
 p a
e x
e y
i y
f x y
