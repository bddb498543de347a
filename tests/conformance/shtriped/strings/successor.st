e x
r x
i x
s x
