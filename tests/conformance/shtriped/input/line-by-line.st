e x
r x
s x
t x
p x
r x
s x
