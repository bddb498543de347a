e x
t x
s x
