p x
e x
p x
show
