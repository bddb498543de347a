e x
p x
e x
