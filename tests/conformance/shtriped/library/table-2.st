T2 + 1 x
p x
