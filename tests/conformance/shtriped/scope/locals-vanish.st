f
 e x
f
p x
