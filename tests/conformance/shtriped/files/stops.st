e x
p x
d x
