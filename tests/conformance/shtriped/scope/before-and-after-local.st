e x
i x
f
 p x
 e x
 p x
 h x
 p x
f
