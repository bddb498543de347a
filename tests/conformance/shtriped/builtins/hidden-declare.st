e x
i x
f
 e x
 p x
f
e y
 i x
f
