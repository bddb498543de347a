f
 p x
f
e x
