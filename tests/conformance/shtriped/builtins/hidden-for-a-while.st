e x
f
 i x
f
i y
 p y
f
h i
f
p x
