f
 f
 e x
f
