e x
t x
