e x
never
 missing a b
f
 d x
 p
f
p x
