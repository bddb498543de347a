e x
i x
r x
p x
