e x
f x
 i x
 p x
 h x
 p x
f x
