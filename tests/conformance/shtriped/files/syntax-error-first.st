e x
p x
