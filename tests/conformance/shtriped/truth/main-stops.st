e x
p x
d x
p x
