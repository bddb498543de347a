t x
t y
> x y z
p z
