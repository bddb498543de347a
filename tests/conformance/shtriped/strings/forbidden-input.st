e x
r x
