e x
t x
d x
p x
