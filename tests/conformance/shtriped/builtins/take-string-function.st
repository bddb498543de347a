f
 e x
r f
