e x
f
 h x
f
