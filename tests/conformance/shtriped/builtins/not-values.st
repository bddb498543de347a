f g
 h g
f i
