f x y
 i y
 d x
 i y
e a
e b
f a a b
p b
