= 5 x
= . y
y x
