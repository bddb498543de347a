e x
[a [b [c [d] i x ] i x ]
i x ]
p x
