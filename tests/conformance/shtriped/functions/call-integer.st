e x
x
