e x
[i x
i x]
p [the value of]x
