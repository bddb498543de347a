e x
t x
p x
