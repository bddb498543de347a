e x
f
 d x
 p x
f
d y
 i y
 p y
f
