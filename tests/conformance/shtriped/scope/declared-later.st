f
 p x
e x
i x
f
