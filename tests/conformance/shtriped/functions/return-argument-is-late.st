f
 e x
 p x
f missing
