e x
[a [b] i x
i x ]
p x
