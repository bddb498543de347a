e x
h x
p x
