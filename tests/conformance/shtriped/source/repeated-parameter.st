e before
p before
f a b a
 p a
