T3 ? 1 x
p x
