f
 e x
d f
