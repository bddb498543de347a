e x
i x
h x
e x
p x
