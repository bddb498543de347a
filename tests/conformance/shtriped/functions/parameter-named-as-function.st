f f
 p f
e x
f x
