e x
e y
by-t
 t x
by-r
 r x
by-t y
p y
by-r y
p y
