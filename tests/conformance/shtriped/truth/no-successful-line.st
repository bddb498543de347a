f x
 d x
e a
e b
i b
f a b
p b
