e x
f
 p x
h f
f
 i x
 p x
f
