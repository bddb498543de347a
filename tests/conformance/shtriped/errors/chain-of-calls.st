f
 p missing
g
 f
 e x
g
