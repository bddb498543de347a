e x
i x
i x
p x
s x
p x
