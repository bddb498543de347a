e x
t x
i x
p x
