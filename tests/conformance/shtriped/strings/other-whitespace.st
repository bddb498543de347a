e x
r x
p x
