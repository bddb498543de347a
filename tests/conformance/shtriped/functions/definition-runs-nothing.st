e x
f
 i x
p x
f
f
p x
