e x
e y
by-e
 e z
by-i
 i x
by-d
 d x
by-p
 p x
by-s
 s x
by-h z
 h z
i x
i x
by-i y
p y
by-d y
p y
by-p y
p y
by-e y
p y
by-h x y
p y
by-s y
p y
