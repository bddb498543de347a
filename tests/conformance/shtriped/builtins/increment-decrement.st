e x
i x
i x
p x
d x
p x
