f
 e x
s f
