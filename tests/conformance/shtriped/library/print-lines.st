. 7 x
, 39 y
p x
p y
