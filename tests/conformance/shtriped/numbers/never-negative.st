e x
f
 d x
f
f
i x
p x
