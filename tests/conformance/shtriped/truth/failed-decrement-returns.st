test x
 d x
 p x
e n
t n
test n
p n
