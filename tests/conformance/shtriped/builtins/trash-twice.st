f
 e x
 h x
 h x
f
