f
 e x
 i x
f f
p f
