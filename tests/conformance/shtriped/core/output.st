e x
p x
i x
p x
