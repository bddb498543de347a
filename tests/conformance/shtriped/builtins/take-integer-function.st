f
 e x
t f
