e x
show
 p x
f
 e x
 i x
 show
f
