e x
r x
s x
