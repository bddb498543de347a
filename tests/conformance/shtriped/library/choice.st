? 2 3 4 x
p x
? 0 3 4 x
p x
? 0 . , x
x 39
